import { productive } from "../../analysis/productive.js";
import { reachable } from "../../analysis/reachable.js";
import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";

/** The values of `Grammar.rules` that are known to have no unproductive rule, so that a second call is free. */
const usable = new WeakSet<Grammar["rules"]>();

/**
 * Drops the rules that can never match.
 *
 *     S -> a | B    B -> B b
 *     S -> a
 */
export function dropUnproductive(grammar: Grammar): Grammar {
  if (usable.has(grammar.rules)) return grammar;
  const names = productive(grammar);
  const rules = allRules(grammar);
  const canMatch = (rule: Rule): boolean => rule.symbols.every((symbol) => !isName(symbol) || names.has(symbol));
  const result = rules.every(canMatch) ? grammar : withRules(grammar, rules.filter(canMatch));
  usable.add(result.rules);
  return result;
}

/**
 * Drops the rules that no start reaches.
 *
 *     S -> a    B -> b
 *     S -> a
 */
export function dropUnreachable(grammar: Grammar): Grammar {
  const names = reachable(grammar);
  const kept = [...grammar.rules].filter(([name]) => names.has(name));
  return kept.length === grammar.rules.size ? grammar : { ...grammar, rules: new Map(kept) };
}
