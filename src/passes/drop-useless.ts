import { productive } from "../analysis/derivable.js";
import { reachable } from "../analysis/reachable.js";
import { allRules, isEntryPoint, withRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";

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
  return keep(grammar, reachable(grammar));
}

/** Drops the helper symbols that no name of the user's reaches. */
export function dropUnusedHelpers(grammar: Grammar): Grammar {
  const entryPoints = [...grammar.rules.keys()].filter((name) => isEntryPoint(grammar, name));
  return keep(grammar, reachable(grammar, entryPoints));
}

function keep(grammar: Grammar, names: ReadonlySet<string>): Grammar {
  const kept = [...grammar.rules].filter(([name]) => names.has(name));
  return kept.length === grammar.rules.size ? grammar : { ...grammar, rules: new Map(kept) };
}
