import { addTo, allRules, type Grammar } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";
import { cyclicComponents } from "./components.js";
import { cycles, graphOf, type Link } from "./cycles.js";
import { nullableTest } from "./nullable.js";

/** The places at which a rule's text can begin: its first nonterminal, and those that only nullable ones precede. */
export function leftCorners(grammar: Grammar): Map<string, Link[]> {
  const isNullable = nullableTest(grammar);
  const links = new Map<string, Link[]>();
  for (const rule of allRules(grammar)) {
    for (const [index, target] of rule.symbols.entries()) {
      if (isName(target)) addTo(links, rule.name, { rule, index, target });
      if (!isNullable(target)) break;
    }
  }
  return links;
}

/** The groups of symbols that can begin with one another. */
export function leftRecursiveGroups(grammar: Grammar): (readonly string[])[] {
  return cyclicComponents(graphOf(leftCorners(grammar)));
}

/** Whether some left recursion reads nothing, or hides behind a nullable symbol. */
export function hasCycleOrHiddenRecursion(grammar: Grammar): boolean {
  const links = leftCorners(grammar);
  const isHidden = (members: ReadonlySet<string>): boolean =>
    [...members].some((name) => links.get(name)!.some(({ index, target }) => index > 0 && members.has(target)));
  return cycles(grammar).length > 0 || leftRecursiveGroups(grammar).some((members) => isHidden(new Set(members)));
}
