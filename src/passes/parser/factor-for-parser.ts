import { allRules, sizeOf, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";
import { factor } from "../ll/factor-prefixes.js";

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
  // Each level copies the rules below it, and deep levels save little.
  let work = 4 * sizeOf(allRules(grammar));
  return factor(grammar, (rules, common) => {
    if ((work -= sizeOf(rules)) < 0) return 0;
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
