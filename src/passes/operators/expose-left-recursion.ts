/**
 * Brings left recursion out from behind nullable helpers, and turns each cycle into one of unit rules, which
 * `breakCycles` can remove. Only helpers may be nullable, and a start that is on no right side.
 *
 *     sum -> pad? sum "+" digit | digit
 *     sum -> pad sum "+" digit | sum "+" digit | digit
 */
import { cyclicComponents } from "../../analysis/components.js";
import { graphOf, unitLinks } from "../../analysis/cycles.js";
import { groupsByMember, leftCorners } from "../../analysis/left-corners.js";
import { nullableTest } from "../../analysis/nullable.js";
import { allRules, type Rule } from "../../grammar/grammar.js";
import { holdMaxSize, type Pass } from "../pass.js";
import { NonEmptyParts } from "./non-empty-parts.js";

export const exposeLeftRecursion: Pass = (input, settings) => {
  // The helpers that one round makes can hide recursion in turn, one level of brackets further in.
  for (let grammar = input; ;) {
    const [isNullable, groups] = [nullableTest(grammar), groupsByMember(grammar)];
    const hiding = new Set<Rule>();
    for (const { rule, index, target } of [...leftCorners(grammar).values()].flat()) {
      const recurses = groups.has(target) && groups.get(target) === groups.get(rule.name);
      if (recurses && !isNullable(rule.name) && (index > 0 || isNullable(target))) hiding.add(rule);
    }
    if (hiding.size === 0) return exposeCycles(grammar, settings);
    const parts = new NonEmptyParts(grammar, settings);
    grammar = holdMaxSize(
      parts.finish(allRules(grammar).flatMap((rule) => (hiding.has(rule) ? parts.splitByFirst(rule) : rule))),
      settings,
    );
  }
};

/** `A -> A b?` becomes `A -> A | A b`. */
const exposeCycles: Pass = (grammar, settings) => {
  const cyclic = new Set(cyclicComponents(graphOf(unitLinks(grammar))).flat());
  if (cyclic.size === 0) return grammar;
  const parts = new NonEmptyParts(grammar, settings);
  const split = (rule: Rule): Rule[] => {
    const [first, ...rest] = rule.symbols;
    const goesRound =
      cyclic.has(rule.name) && cyclic.has(first as string) && rest.every((symbol) => parts.isNullable(symbol));
    return goesRound ? [...parts.withEmpty(rule, 1, rule.symbols.length), ...parts.splitByFirst(rule, 1)] : [rule];
  };
  return parts.finish(allRules(grammar).flatMap(split));
};
