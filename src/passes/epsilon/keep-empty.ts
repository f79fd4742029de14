/**
 * Lets the names in `grammar.keptEmpty` keep their empty rules. `hideKeptRules` puts a placeholder terminal into each
 * such rule, so that the passes after it do not see it as empty. `showKeptRules` takes the placeholder out again.
 *
 *     S -> a M B    M -> ε    B -> b | ε        (M is kept)
 *     S -> a M B | a M    M -> ε    B -> b
 */
import { emptyRules, nullable } from "../../analysis/nullable.js";
import { allRules, rulesOf, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName, type Terminal } from "../../grammar/symbol.js";

const PLACEHOLDER: Terminal = { token: "", matcher: { text: "the place of an empty rule" } };

/** The given names, and every nullable name or helper of the source that they lead to through such names. */
export function withNamesBelow(grammar: Grammar, names: readonly string[]): Set<string> {
  const kept = new Set(names);
  for (const name of kept) {
    for (const symbol of rulesOf(grammar, name).flatMap(({ symbols }) => symbols.filter(isName))) {
      if (nullable(grammar).has(symbol) || grammar.source.anonymous.has(symbol)) kept.add(symbol);
    }
  }
  return kept;
}

/** For each name that has one, a rule that can be empty and whose action depends on when it runs. */
export function timedEmptyRules(grammar: Grammar): Rule[] {
  return [...emptyRules(grammar).values()].flatMap((rules) => rules.find(({ origin }) => origin.action?.isTimed) ?? []);
}

export function hideKeptRules(grammar: Grammar): Grammar {
  const isKept = ({ name, symbols }: Rule): boolean => symbols.length === 0 && grammar.keptEmpty.has(name);
  return replaceSymbols(grammar, isKept, [PLACEHOLDER]);
}

export function showKeptRules(grammar: Grammar): Grammar {
  return replaceSymbols(grammar, ({ symbols }) => symbols[0] === PLACEHOLDER, []);
}

function replaceSymbols(grammar: Grammar, isChosen: (rule: Rule) => boolean, symbols: readonly Terminal[]): Grammar {
  if (grammar.keptEmpty.size === 0) return grammar;
  const rules = allRules(grammar).map((rule) => (isChosen(rule) ? { ...rule, symbols } : rule));
  return withRules(grammar, rules);
}
