import { nullable } from "../../analysis/nullable.js";
import { useCounts } from "../../analysis/reachable.js";
import { unitTarget, type Grammar, type Rule } from "../../grammar/grammar.js";
import { inline } from "./inline.js";

/**
 * Writes a helper's rules in its place, where it has one use and that use is a unit rule or the helper has one rule.
 * A predictive parser has the same choices to make afterwards.
 *
 *     S -> H | x K    H -> a | b    K -> c d
 *     S -> a | b | x c d
 */
export function inlineHelpers(grammar: Grammar): Grammar {
  const uses = useCounts(grammar);
  return inline(grammar, grammar.starts, (rule, inner) => {
    const { name } = inner[0]!;
    return (
      uses.get(name) === 1 && !grammar.source.definitions.has(name) && (inner.length === 1 || rule.symbols.length === 1)
    );
  });
}

/**
 * Replaces the nullable symbols that only stand for another, as removing left recursion leaves them for each repeat.
 * Fusing would double the grammar for each such pair of names.
 *
 *     S -> a L    L -> R    R -> b R | ε
 *     S -> a R    R -> b R | ε
 */
export function inlineRenamings(grammar: Grammar): Grammar {
  const isRenaming = (rules: readonly Rule[]): boolean =>
    rules.length === 1 && unitTarget(rules[0]!) !== undefined && nullable(grammar).has(rules[0]!.name);
  return inline(grammar, grammar.starts, (_, inner) => isRenaming(inner));
}
