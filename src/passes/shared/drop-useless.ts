import { productive } from "../../analysis/nullable.js";
import { reachable } from "../../analysis/reachable.js";
import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";

/**
 * Drops the rules that can never match.
 *
 *     S -> a | B    B -> B b
 *     S -> a
 */
export function dropUnproductive(grammar: Grammar): Grammar {
  const names = productive(grammar);
  const rules = allRules(grammar);
  const canMatch = (rule: Rule): boolean => rule.symbols.every((symbol) => !isName(symbol) || names.has(symbol));
  return rules.every(canMatch) ? grammar : withRules(grammar, rules.filter(canMatch));
}

/** Drops the rules that no start reaches. */
export function dropUnreachable(grammar: Grammar): Grammar {
  const names = reachable(grammar);
  const kept = [...grammar.rules].filter(([name]) => names.has(name));
  return kept.length === grammar.rules.size ? grammar : { ...grammar, rules: new Map(kept) };
}
