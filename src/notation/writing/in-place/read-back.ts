/** Checks that an edited text, read again, is the grammar that was to be written. */
import { reachable } from "../../../analysis/reachable.js";
import { allRules, rulesOf, withRules, type Grammar, type Rule } from "../../../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../../../grammar/symbol.js";
import { Raiser, type Raised } from "../raise.js";
import { SidePrinter } from "./side-printer.js";

export function meansTheSame(grammar: Grammar, { names, inPlace }: SidePrinter, readBack: Grammar): boolean {
  const rename = (symbol: GrammarSymbol): GrammarSymbol =>
    isName(symbol) ? (names.get(symbol) ?? `\0${symbol}`) : symbol;
  const wanted = withRules(
    grammar,
    allRules(grammar).map((rule) => ({
      ...rule,
      name: rename(rule.name) as string,
      symbols: rule.symbols.map(rename),
    })),
  );
  const [helpers, { anonymous }] = [new Set([...inPlace].map((name) => `\0${name}`)), readBack.source];
  const keys = new Map<string, number>();
  const [ours, theirs] = [new Raiser(wanted, helpers, keys), new Raiser(readBack, anonymous, keys)];
  const total = (rules: readonly Rule[]): number => rules.reduce((sum, { weight }) => sum + weight, 0);
  const isSame = (name: string): boolean => {
    const [a, b] = [rulesOf(wanted, name), rulesOf(readBack, name)];
    // A reader adds a rule such as ABNF's ALPHA only where it is used.
    if (b.length === 0)
      return (
        !reachable(readBack, readBack.rules.keys()).has(name) &&
        grammar.source.definitions.get(name)?.span?.start === grammar.source.definitions.get(name)?.nameSpan?.start
      );
    if (a.length === 0 || (grammar.weighted && Math.abs(total(a) - total(b)) > 1e-9)) return false;
    const [written, read] = [ours.rules(a), theirs.rules(b)];
    return written.key === read.key || (helpers.size > 0 && outline(written) === outline(read));
  };
  const named = [
    ...[...wanted.rules.keys()].filter((name) => !helpers.has(name)),
    ...[...readBack.rules.keys()].filter((name) => !anonymous.has(name)),
  ];
  return readBack.start === grammar.start && [...new Set(named)].every(isSame);
}

/**
 * The symbols of a right side, and its least and greatest length. Counts that are written out can be read back in other
 * groups, as `(x x){1,2}` is, and then this is what must agree.
 */
function outline(node: Raised): string {
  const symbols = new Set<number>();
  const lengths = (each: Raised): [number, number] => {
    if (each.kind === "symbol") return (symbols.add(each.key), [1, 1]);
    if (each.kind === "repeat") {
      const [least, most] = lengths(each.item);
      return [least * each.min, most * each.max];
    }
    const parts = each.items.map(lengths);
    if (each.kind === "sequence") return parts.reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    return parts.reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
  };
  return `${lengths(node).join()} ${[...symbols].sort().join()}`;
}
