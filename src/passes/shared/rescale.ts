import { productiveIn } from "../../analysis/productive.js";
import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";

/**
 * Divides the weights of a name's rules by its total, and multiplies each rule that uses the name by that total. Every
 * string keeps its weight, and weights that summed to the total now sum to 1.
 *
 *     S -> x A [1]       A -> a [0.25]       with a total of 0.25 for A
 *     S -> x A [0.25]    A -> a [1]
 */
export function rescale(grammar: Grammar, totals: ReadonlyMap<string, number>): Grammar {
  const withWeight = productiveIn(allRules(grammar).filter((rule) => rule.weight > 0));
  // A total of 0 or less cannot be scaled to 1, so that name keeps its weights.
  const factor = (name: string): number => {
    const total = totals.get(name) ?? 1;
    return total > 0 ? total : 1;
  };
  const isWeightless = (name: string): boolean =>
    totals.has(name) && !withWeight.has(name) && !grammar.starts.includes(name);
  const rules = allRules(grammar).map((rule): Rule => {
    // If all of a name's strings weigh 0, its uses get the weight 0. Its own rules can then share 1 evenly.
    if (isWeightless(rule.name)) return { ...rule, weight: 1 / grammar.rules.get(rule.name)!.length };
    const uses = rule.symbols.filter(isName).reduce((all, name) => all * (isWeightless(name) ? 0 : factor(name)), 1);
    return { ...rule, weight: (rule.weight * uses) / factor(rule.name) };
  });
  return withRules(grammar, rules);
}
