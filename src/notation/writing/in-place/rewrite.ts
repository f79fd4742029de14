/**
 * Writes a grammar as the user's own file, with the fewest edits: a right side that is as it was stays as written, and
 * the others are replaced by what they became, in the file's own style.
 */
import type { Diagnostic, Report } from "../../../grammar/diagnostic.js";
import { addTo, allRules, rulesOf, sourceOf, type Grammar, type Rule } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { spanText } from "../../../grammar/span.js";
import { isName } from "../../../grammar/symbol.js";
import { printAlternatives, printRule, type Operators, type Syntax } from "../print.js";
import { Raiser } from "../raise.js";
import { assignNames, type Naming } from "../rename.js";
import { applyEdits, hasSameSymbols, intactHelpers, lineEnd, removal, type Edit } from "./edits.js";
import { repeatsNullable } from "./repeats-nullable.js";
import { WrittenRules, type Paragraph } from "./written-rules.js";

/** What a format tells `rewrite` about itself. */
export interface Editing {
  readonly syntax: Syntax;
  /** The name of a new helper, as the notation can spell it. */
  readonly naming: Naming;
  /** The other ways in which this format's files write operators, or do without. */
  readonly otherOperators?: readonly (Operators | undefined)[];
  /** Prints a rule with what its source rule had beside symbols, such as an action or a weight. */
  readonly decorate?: (rule: Rule, texts: readonly string[], context: DecorateContext) => string;
  /** The edits outside the rules. `names` has the spelling of each name of the output. */
  readonly otherEdits?: (grammar: Grammar, text: string, names: ReadonlyMap<string, string>, report: Report) => Edit[];
}

export interface DecorateContext {
  readonly grammar: Grammar;
  readonly empty: string;
  readonly report: Report;
}

/** One way to write the changes. What a file's notation allows shows only when the result is read back. */
export interface Attempt {
  readonly operators: Operators | undefined;
  readonly comma: string | undefined;
  /** A helper whose rules have not changed is written as it was, as `x+` is. Otherwise it gets a rule of its own. */
  readonly keepsHelpers: boolean;
  /** Right sides that have not changed stay as they are written. */
  readonly keepsSides: boolean;
}

export interface Rewritten {
  readonly text: string;
  /** What each name is called in the text, and the helpers that it has as operators. */
  readonly names: ReadonlyMap<string, string>;
  readonly inPlace: ReadonlySet<string>;
  readonly warnings: readonly Diagnostic[];
}

export function rewrite(grammar: Grammar, file: WrittenRules, editing: Editing, attempt: Attempt): Rewritten {
  const { text, paragraphs } = file;
  const source = sourceOf(grammar);
  const { anonymous } = grammar.source;
  const warnings: Diagnostic[] = [];
  const report: Report = (warning) => void warnings.push(warning);

  // With operators, the helpers of the form are printed in place. Without, only those that are as they were.
  const operators = attempt.operators && grammar.inPlace && attempt.operators;
  const intact = attempt.keepsHelpers ? intactHelpers(source, grammar, hasSameSymbols) : new Set<string>();
  const inPlace = operators ? grammar.inPlace! : intact;
  const named = [...grammar.rules.keys()].filter((name) => !inPlace.has(name));
  const names = namesIn(grammar, editing.naming, named);
  const brackets = /^([<⟨]).*([>⟩])$/s.exec(file.spelling(paragraphs[0]!.name)!);
  const spell = (name: string): string =>
    (!anonymous.has(name) && file.spelling(name)) ||
    (brackets ? brackets[1] + names.get(name)! + brackets[2] : names.get(name)!);
  const syntax: Syntax = {
    ...editing.syntax,
    operators,
    comma: attempt.comma,
    empty: file.epsilon ?? editing.syntax.empty,
    symbol(symbol, rule) {
      if (!isName(symbol)) return file.spelling(symbol) ?? editing.syntax.symbol(symbol, rule);
      return inPlace.has(symbol) ? spanText(source.source.definitions.get(symbol)!.span!) : spell(symbol);
    },
  };

  const keys = new Map<string, number>();
  const [before, after] = operators ? [new Raiser(source, anonymous, keys), new Raiser(grammar, inPlace, keys)] : [];
  const print = (rules: readonly Rule[]): string[] => {
    if (after) return printAlternatives(after.rules(rules), syntax);
    return rules.map((rule) => {
      const texts = rule.symbols.flatMap((symbol) => syntax.symbol(symbol, rule));
      return editing.decorate?.(rule, texts, { grammar, empty: syntax.empty, report }) ?? printRule(rule, syntax);
    });
  };
  const sourceRules = new Map(allRules(source).map((rule) => [rule.origin, rule]));
  // Equal keys hide the difference between `(a?)*` and `a*`, which is just what the form has to mend.
  const isFaulty = before ? repeatsNullable(source, grammar) : () => false;
  const isAsWritten = (origin: Origin, rules: readonly Rule[]): boolean => {
    const old = sourceRules.get(origin)!;
    if (before) return before.rules([old]).key === after!.rules(rules).key && !isFaulty(old);
    const hasOwnHelpers = old.symbols.every(
      (symbol) => !isName(symbol) || !anonymous.has(symbol) || intact.has(symbol),
    );
    return (
      rules.length === 1 &&
      hasSameSymbols(old, rules[0]!) &&
      hasOwnHelpers &&
      Math.abs(old.weight - rules[0]!.weight) < 1e-15
    );
  };

  const byName = new Map<string, Paragraph[]>();
  for (const paragraph of paragraphs) addTo(byName, paragraph.name, paragraph);
  const edits: Edit[] = [];
  for (const [name, own] of byName) {
    const rules = rulesOf(grammar, name);
    const became = new Map(own.flatMap(({ sides }) => sides.map(({ origin }): [Origin, Rule[]] => [origin, []])));
    // A rule that came from another name joins the last right side that is left, and so do rules that are printed as one.
    const isJoined = after?.sharesEnd(rules) && !rules.every((rule) => hasSameSymbols(rule, rule.origin));
    const home = rules.findLast(({ origin }) => became.has(origin))?.origin ?? own[0]!.sides[0]!.origin;
    const sideOf = ({ origin }: Rule): Origin => {
      if (became.has(origin)) return origin;
      const at = origin.span?.start ?? -1;
      const side = paragraphAt(own, at).sides.find(({ start, end }) => start <= at && at < end);
      return side?.origin ?? home;
    };
    for (const rule of rules) became.get(isJoined ? home : sideOf(rule))!.push(rule);

    const isKept = ({ sides }: Paragraph): boolean => sides.some(({ origin }) => became.get(origin)!.length > 0);
    for (const paragraph of own) {
      const { sides, nameSpan } = paragraph;
      const body = file.body(paragraph);
      if (!isKept(paragraph)) {
        edits.push(removal(text, nameSpan.start, body.end + file.terminator(paragraph).length));
        continue;
      }
      // In ABNF, the first paragraph that is left must have `=`, and not `=/`.
      if (paragraph !== own[0] && paragraph === own.find(isKept) && file.arrow(paragraph).includes("=/")) {
        edits.push({ start: nameSpan.end, end: body.start, text: file.arrow(own[0]!) });
      }
      if (body.isGrouped && sides.some(({ origin }) => became.get(origin)!.length === 0)) {
        edits.push({
          ...body,
          text: print(sides.flatMap(({ origin }) => became.get(origin)!)).join(file.bar(paragraph, syntax.bar)),
        });
        continue;
      }
      sides.forEach(({ origin, start, end }, at) => {
        const now = became.get(origin)!;
        if (now.length === 0)
          return void edits.push(
            ...sideRemoval(
              text,
              sides,
              at,
              sides.slice(0, at).some((side) => became.get(side.origin)!.length > 0),
            ),
          );
        if (attempt.keepsSides && isAsWritten(origin, now)) return;
        edits.push({
          start,
          end,
          text:
            (start === end && /\S/.test(text[start - 1]!) ? " " : "") +
            print(now).join(file.bar(paragraph, syntax.bar)),
        });
      });
    }
  }

  // A new name stands after the paragraph that it was made for. A rule that a reader added is written only if it changed.
  for (const name of named.filter((each) => !byName.has(each))) {
    const rules = rulesOf(grammar, name);
    const added = anonymous.has(name) ? undefined : source.rules.get(name);
    if (added?.length === 1 && isAsWritten(added[0]!.origin, rules)) continue;
    const model = paragraphAt(paragraphs, rules[0]!.origin.span?.start ?? text.length);
    const [terminator, end] = [file.terminator(model), file.body(model).end];
    const head = file.indent(model) + spell(name) + file.arrow(byName.get(model.name)![0]!).replace(/ ?$/, " ");
    const body = print(rules).join(file.bar(model, syntax.bar, head));
    const start = lineEnd(text, end + terminator.length);
    const space = text.startsWith("\n\n", start) ? "\n" : "";
    edits.push({
      start: Math.min(start + 1, text.length),
      end: start,
      text: `${start === text.length ? "\n" : ""}${space}${head}${body}${terminator}\n`,
    });
  }
  return {
    text: applyEdits(text, [...edits, ...(editing.otherEdits?.(grammar, text, names, report) ?? [])]),
    names,
    inPlace,
    warnings,
  };
}

/** The names that are in the file stay, and the new ones get a spelling that none of its words has. */
function namesIn({ source }: Grammar, naming: Naming, named: readonly string[]): Map<string, string> {
  const own = [...source.definitions.keys()].filter((name) => !source.anonymous.has(name));
  const tokens = source.origins.flatMap(({ symbols }) =>
    symbols.flatMap((symbol) => (!isName(symbol) && "token" in symbol ? symbol.token : [])),
  );
  const isOwn = new Set(own);
  const fresh = assignNames(
    named.filter((name) => !isOwn.has(name)),
    { ...naming, reserved: [...(naming.reserved ?? []), ...own, ...tokens] },
  );
  return new Map([...own.map((name) => [name, name] as const), ...fresh]);
}

/** The last paragraph that starts at or before an offset. */
function paragraphAt(paragraphs: readonly Paragraph[], offset: number): Paragraph {
  let low = 0;
  for (let high = paragraphs.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (paragraphs[middle]!.nameSpan.start <= offset) low = middle;
    else high = middle - 1;
  }
  return paragraphs[low]!;
}

/** Removes a right side with one bar beside it. A comment about another right side stays. */
function sideRemoval(text: string, sides: Paragraph["sides"], at: number, followsOne: boolean): Edit[] {
  const { start, end } = sides[at]!;
  if (!followsOne) {
    const gap = text.slice(end, sides[at + 1]!.start);
    // With nothing written here, the space after the arrow may be missing.
    return [
      {
        start,
        end: end + (/^[^]*(?:[|/!∣│]|\\mid)\s*/.exec(gap)?.[0].length ?? 0),
        text: start === end && /\S/.test(text[start - 1]!) && /^\s/.test(gap) ? " " : "",
      },
    ];
  }
  const gap = text.slice(sides[at - 1]!.end, start);
  const [, bar = ""] =
    /(\s*(?:[|!∣│]|\\mid|(?<![*/])\/(?![*/]))\s*(?:\/\*[^]*?\*\/\s*|\(\*[^]*?\*\)\s*)?)$/.exec(gap) ?? [];
  // After a comment that runs to the end of its line, the line break has to stay.
  const staysBroken =
    gap.length > bar.length && bar.includes("\n") && text.slice(end, lineEnd(text, end)).trim() !== "";
  return [
    {
      start: start - bar.length,
      end,
      text:
        staysBroken || (start === end && bar.endsWith("\n" + /[ \t]*$/.exec(bar)![0]))
          ? /\n[ \t]*(?![^]*\n)/.exec(bar)![0]
          : "",
    },
  ];
}
