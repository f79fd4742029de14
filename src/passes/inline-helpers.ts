import { useCounts } from "../analysis/reachable.js";
import type { Grammar } from "../grammar/grammar.js";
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
