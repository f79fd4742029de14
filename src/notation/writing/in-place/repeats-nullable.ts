import { nullable, nullableTest } from "../../../analysis/nullable.js";
import { innermostFirst } from "../../../analysis/reachable.js";
import { allRules, rulesOf, withRules, type Grammar, type Rule } from "../../../grammar/grammar.js";
import type { GrammarSymbol } from "../../../grammar/symbol.js";
/** A test for the source's rules that repeat something which, as it is written, is still nullable in the result. */
export function repeatsNullable(source: Grammar, result: Grammar): (rule: Rule) => boolean {
  const { anonymous } = source.source;
  // The names that have lost their epsilon are left out, so that they no longer count as nullable.
  const stays = (name: string): boolean => anonymous.has(name) || nullable(result).has(name);
  const isNullable = nullableTest(
    withRules(
      source,
      allRules(source).filter(({ name }) => stays(name)),
    ),
  );
  const faulty = new Set<GrammarSymbol>();
  // The copies that a count was lowered to all stand at one place.
  const isCopy = ({ origin: { symbolSpans = [] } }: Rule, at: number): boolean =>
    at > 0 && symbolSpans[at]?.start === symbolSpans[at - 1]?.start;
  const isFaulty = (rule: Rule): boolean =>
    rule.symbols.some((symbol, at) => faulty.has(symbol) || (isNullable(symbol) && isCopy(rule, at)));
  for (const name of innermostFirst(source, anonymous)) {
    const rules = rulesOf(source, name);
    const isOption = rules.some(({ symbols }) => symbols.length === 0);
    const repeatsEmpty = ({ symbols }: Rule): boolean =>
      symbols.length > 0 && (isOption || symbols[0] === name) && symbols.every(isNullable);
    const holdsNothing = rules.every(({ symbols }) => symbols.length === 0);
    if (holdsNothing || rules.some((rule) => repeatsEmpty(rule) || isFaulty(rule))) faulty.add(name);
  }
  return isFaulty;
}
