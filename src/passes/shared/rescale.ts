import { productiveIn } from "../../analysis/productive.js";
import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";

/**
 * Divides the weights of a symbol's rules by a total, and multiplies each of its uses by the same. No string's
 * weight changes, and weights that summed to the total now sum to 1.
 *
 *     S -> x A [1]       A -> a [0.25]       with a total of 0.25 for A
 *     S -> x A [0.25]    A -> a [1]
 */
export function rescale(grammar: Grammar, totals: ReadonlyMap<string, number>): Grammar {
  const withWeight = productiveIn(allRules(grammar).filter((rule) => rule.weight > 0));
  // A total that is not positive means weights that are no probabilities, which stay as they are.
  const factor = (name: string): number => {
    const total = totals.get(name) ?? 1;
    return total > 0 ? total : 1;
  };
  const isWeightless = (name: string): boolean =>
    totals.has(name) && !withWeight.has(name) && !grammar.starts.includes(name);
  const rules = allRules(grammar).map((rule): Rule => {
    // A symbol whose strings all weigh nothing is used with a weight of 0, so its own weights are free.
    if (isWeightless(rule.name)) return { ...rule, weight: 1 / grammar.rules.get(rule.name)!.length };
    const uses = rule.symbols.filter(isName).reduce((all, name) => all * (isWeightless(name) ? 0 : factor(name)), 1);
    return { ...rule, weight: (rule.weight * uses) / factor(rule.name) };
  });
  return withRules(grammar, rules);
}
