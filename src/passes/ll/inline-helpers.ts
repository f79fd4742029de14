import { nullable } from "../../analysis/nullable.js";
import { useCounts } from "../../analysis/reachable.js";
import { unitTarget, type Grammar, type Rule } from "../../grammar/grammar.js";
import { inline } from "../shared/inline.js";

/**
 * Inlines a helper that is used once, if it has a single rule or is used by a unit rule. Neither case changes the
 * choices that a predictive parser has to make.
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
 * Inlines each nullable name whose only rule is a unit rule. `removeLeftRecursion` leaves one for every repeat, and
 * each of them would make `fuseNullable` double the grammar.
 *
 *     S -> a L    L -> R    R -> b R | ε
 *     S -> a R    R -> b R | ε
 */
export function inlineRenamings(grammar: Grammar): Grammar {
  const isRenaming = (rules: readonly Rule[]): boolean =>
    rules.length === 1 && unitTarget(rules[0]!) !== undefined && nullable(grammar).has(rules[0]!.name);
  return inline(grammar, grammar.starts, (_, inner) => isRenaming(inner));
}
