/**
 * Finds the optional texts of each name: those that it can match or leave out at its start or its end. Here `x` is
 * optional at the end of all three names:
 *
 *     A -> ε | x         A is nullable
 *     B -> b | b x       one right side extends another, or extends B itself
 *     C -> c B           the last symbol has an optional text
 */
import { fixpoint } from "../analysis/fixpoint.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Span } from "../grammar/span.js";
import { isName, type GrammarSymbol } from "../grammar/symbol.js";
import type { Examples } from "./examples.js";
import { spanAt } from "./faults.js";
import { cannotReject, joinTexts, type Text } from "./short-texts.js";

/** The name derives `core`, and also `core` with `extra` before or after it. */
export interface OptionalText {
  readonly core: Text;
  readonly extra: Text;
  /** Where the rule or symbol stands that matches `extra`. Absent if `extra` is the name's whole text. */
  readonly taker?: Span | undefined;
}

export function optionalTexts(
  grammar: Grammar,
  examples: Examples,
  side: "start" | "end",
): Map<string, OptionalText[]> {
  /** The code below handles the end of a rule. To handle the start, this reverses every list. */
  const view = <Item>(row: readonly Item[]): readonly Item[] => (side === "end" ? row : row.toReversed());
  const found = new Map([...grammar.rules.keys()].map((name) => [name, new Map<string, OptionalText>()]));
  const add = (name: string, core: Text | undefined, extra: Text, taker?: Span): void => {
    const known = found.get(name)!;
    const key = examples.numbers.key(extra);
    if (core && known.size < examples.most && !known.has(key)) known.set(key, { core, extra, taker });
  };

  for (const [name, all] of grammar.rules) {
    const rules = all.filter(cannotReject);
    if (examples.canBeEmpty(name)) for (const extra of examples.samples([name])) add(name, [], extra);
    const shorter: (readonly GrammarSymbol[])[] = [[name], ...rules.map((rule) => view(rule.symbols))];
    const keys = new Set(shorter.map((row) => examples.numbers.key(row)));
    const lengths = new Set(shorter.map((row) => row.length).filter(Boolean));
    for (const rule of rules) {
      const row = view(rule.symbols);
      for (const length of lengths) {
        if (length >= row.length || !keys.has(examples.numbers.key(row.slice(0, length)))) continue;
        const core = examples.shortest(view(row.slice(0, length)));
        for (const extra of examples.samples(view(row.slice(length)))) add(name, core, extra, rule.origin.span);
      }
    }
  }

  fixpoint(grammar, (rule) => {
    const known = found.get(rule.name)!;
    const { size } = known;
    const row = view(rule.symbols);
    for (let at = row.length - 1; at >= 0 && cannotReject(rule) && known.size < examples.most; at--) {
      const symbol = row[at]!;
      if (!isName(symbol)) break;
      const inner = [...found.get(symbol)!].filter(([key]) => !known.has(key));
      const rest = inner.length > 0 ? examples.shortest(view(row.slice(0, at))) : undefined;
      const place = spanAt(rule, side === "end" ? at : row.length - 1 - at);
      for (const [, { core, extra, taker }] of inner)
        add(rule.name, joinTexts(view([rest, core])), extra, taker ?? place);
      if (!examples.canBeEmpty(symbol)) break;
    }
    return known.size > size;
  });
  return new Map([...found].map(([name, texts]) => [name, [...texts.values()]]));
}
