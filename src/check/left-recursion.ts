/** Finds the left recursion that a top-down parser cannot take. A repeat is none. */
import { leftRecursions } from "../analysis/left-corners.js";
import { note, quote, warning, type Diagnostic } from "../grammar/diagnostic.js";
import { showName, type Grammar } from "../grammar/grammar.js";

export function findLeftRecursion(grammar: Grammar): Diagnostic[] {
  const { anonymous } = grammar.source;
  return leftRecursions(grammar, anonymous).map((links) => {
    const { name, origin } = links[0]!.rule;
    const path = [...links.map(({ rule }) => rule.name).filter((each) => !anonymous.has(each)), name];
    const notes = links.flatMap(({ rule, index, target }) => {
      const at = rule.origin.symbolSpans?.[index];
      const behind = index > 0 ? ", because what stands before it can be empty" : "";
      return at && !anonymous.has(target)
        ? note(`${showName(grammar, rule.name)} can begin with ${quote(target)}${behind}`, at)
        : [];
    });
    return warning(
      "left-recursion",
      `${quote(name)} can begin with itself, which a top-down parser cannot take: ${path.join(" → ")}`,
      {
        at: origin.nameSpan,
        notes: notes.slice(0, 10),
        symbol: name,
        cure: "use --form top-down",
      },
    );
  });
}
