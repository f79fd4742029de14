/**
 * Removes left recursion by the left-corner transform, applied to the left-recursive names only (Moore, 2000). The
 * helper `A_after_X` matches the rest of an `A` that began with an `X`, and `A_rest` is short for `A_after_A`. A
 * helper's value is deferred until that of `X` is known. The grammar must have no cycle, and no left recursion behind a
 * nullable symbol.
 *
 *     E -> E + T | T
 *     E -> T E_rest    E_rest -> + T E_rest | ε
 */
import { leftRecursiveGroups } from "../../analysis/left-corners.js";
import { allRules, sizeOf, withRules, type Rule } from "../../grammar/grammar.js";
import { Namer } from "../../grammar/names.js";
import { child, defer, gap, hole, recipe, resume, series, use } from "../../grammar/recipe.js";
import { isName } from "../../grammar/symbol.js";
import { Budget, type Pass } from "../pass.js";

export const removeLeftRecursion: Pass = (grammar, settings) => {
  const groups = new Map(leftRecursiveGroups(grammar).flatMap((members) => members.map((name) => [name, members])));
  if (groups.size === 0) return grammar;
  const recurses = ({ name, symbols: [first] }: Rule): boolean =>
    isName(first) && groups.has(first) && groups.get(first) === groups.get(name);

  // A left-recursive name disappears if it is only ever the first symbol in rules of its own group.
  const needed = new Set(grammar.starts);
  for (const rule of allRules(grammar)) {
    for (const symbol of rule.symbols.slice(recurses(rule) ? 1 : 0)) if (isName(symbol)) needed.add(symbol);
  }
  const rulesOfGroup = (name: string): Rule[] => groups.get(name)!.flatMap((member) => grammar.rules.get(member)!);
  const budget = new Budget(settings);
  for (const [name, [rule]] of grammar.rules) {
    if (groups.has(name) && needed.has(name)) budget.spend(sizeOf(rulesOfGroup(name)), rule!);
  }

  const namer = Namer.for(grammar);
  const rewrite = (name: string): Rule[] => {
    const rests = new Map(
      groups
        .get(name)!
        .map((corner) => [corner, namer.fresh(corner === name ? `${name}_rest` : `${name}_after_${corner}`)]),
    );
    const rules = rulesOfGroup(name);
    // In `E -> E + T`, the inner `E` starts where the outer one does, so one start position serves every level.
    const seesStart = rules.some((rule) => rule.recipe.gaps.includes(0));
    const baseRule = (rule: Rule): Rule => {
      const { length } = rule.symbols;
      const term = resume(child(length), [use(rule.recipe, series(child, 0, length)), ...(seesStart ? [gap(0)] : [])]);
      return { ...rule, name, symbols: [...rule.symbols, rests.get(rule.name)!], recipe: recipe(term) };
    };
    const restRule = (rule: Rule): Rule => {
      const [corner, ...others] = rule.symbols;
      const value = use(rule.recipe, [hole(0), ...series(child, 0, others.length)], (at) =>
        at ? gap(at - 1) : hole(1),
      );
      const term = defer(resume(child(others.length), [value, ...(seesStart ? [hole(1)] : [])]));
      return {
        ...rule,
        name: rests.get(corner as string)!,
        symbols: [...others, rests.get(rule.name)!],
        recipe: recipe(term),
      };
    };
    const { origin } = grammar.rules.get(name)!.find(recurses)!;
    const end: Rule = { name: rests.get(name)!, symbols: [], weight: 1, recipe: recipe(defer(hole(0))), origin };
    return [...rules.filter((rule) => !recurses(rule)).map(baseRule), ...rules.filter(recurses).map(restRule), end];
  };
  return withRules(
    grammar,
    [...grammar.rules].flatMap(([name, rules]) => (!groups.has(name) ? rules : needed.has(name) ? rewrite(name) : [])),
  );
};
