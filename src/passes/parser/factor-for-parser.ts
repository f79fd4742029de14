import type { Grammar, Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";
import { factorPrefixes } from "../factor-prefixes.js";

/** How often a parser is reckoned to get past a symbol. Past its own name, a list gets at every item. */
const PASSES = { terminal: 0.2, nonterminal: 0.4, ownName: 2 };

/** What completing a helper and resuming its value cost, in states. */
const HELPER_COST = 2;

/**
 * Factors the prefixes that are likely to save an Earley parser states: it follows one rule through the prefix
 * instead of many, but must predict the helper's rules if it gets to the end.
 *
 *     S -> a b | a b c
 *     S -> a S_1    S_1 -> b | b c
 */
export function factorForParser(grammar: Grammar): Grammar {
  return factorPrefixes(grammar, (rules, common) => {
    // The helper must not be empty.
    const length = rules.some((rule) => rule.symbols.length === common) ? common - 1 : common;
    const [{ name, symbols }] = rules as [Rule];
    let [chance, saved] = [1, rules.length - 1];
    for (const symbol of symbols.slice(0, length)) {
      chance *= symbol === name ? PASSES.ownName : isName(symbol) ? PASSES.nonterminal : PASSES.terminal;
      saved += (rules.length - 1) * chance;
    }
    return saved > chance * (rules.length + HELPER_COST) ? length : 0;
  });
}
