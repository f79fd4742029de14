/**
 * Removes the unit rules, such as `A -> B`. The grammar must have no cycle, and no start on a right side. Usually `A`
 * takes a copy of the rules of `B`:
 *
 *     S -> x A    A -> a | B    B -> b
 *     S -> x A    A -> a | b
 *
 * If `B` has many rules and `A` has few uses, it is cheaper to copy the rules that use `A`:
 *
 *     S -> x A    A -> a | B    B -> b1 | … | b99
 *     S -> x A | x B    A -> a    B -> b1 | … | b99
 */
import { heightsIn } from "../../analysis/components.js";
import { product } from "../../analysis/empty-ways.js";
import { addTo, allRules, sizeOf, unitTarget, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { Namer } from "../../grammar/names.js";
import { chain, PASS_THROUGH } from "../../grammar/recipe.js";
import { isName } from "../../grammar/symbol.js";
import { Budget, type Pass } from "../pass.js";
import { rescale } from "../shared/rescale.js";
import { substitute, type Expansion } from "../shared/substitute.js";

/** A name with at most this many rules always has them copied, so that small grammars get the textbook's output. */
const FEW_RULES = 12;

/** An estimate of the size that copying one use adds. It is high because the copy is often copied again. */
const COST_OF_A_USE = 8;

/** The most names that may replace one name. In `S -> A B`, the replacements of `A` and of `B` multiply. */
const MOST_REPLACEMENTS = 6;

/** One unit rule on a `Path` takes about as much memory as a rule of this size. */
const COST_OF_A_LINK = 4;

/** A derivation of `target` by unit rules alone. */
interface Path extends Omit<Expansion, "symbols"> {
  readonly target: string;
}

export const removeUnits: Pass = (grammar, settings) => {
  const [units, nonUnits] = [new Map<string, Rule[]>(), new Map<string, Rule[]>()];
  const uses = new Map(grammar.starts.map((start) => [start, Infinity]));
  for (const rule of allRules(grammar)) {
    addTo(unitTarget(rule) === undefined ? nonUnits : units, rule.name, rule);
    if (rule.symbols.length > 1)
      for (const name of rule.symbols.filter(isName)) uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  const budget = new Budget(settings);
  const pathsFrom = pathFinder(grammar, units, budget);
  const sizes = new Map([...nonUnits].map(([name, rules]) => [name, sizeOf(rules)]));

  // Decide which targets have their rules copied and which are kept as names. Check the size before any copy is made.
  const decisions = [...grammar.rules.keys()]
    .filter((name) => uses.has(name))
    .map((name) => {
      const paths = pathsFrom(name).filter(({ target }) => nonUnits.has(target));
      const kept = paths
        .filter(
          ({ target }) =>
            target !== name &&
            nonUnits.get(target)!.length > FEW_RULES &&
            sizes.get(target)! > COST_OF_A_USE * uses.get(name)!,
        )
        .sort((a, b) => sizes.get(b.target)! - sizes.get(a.target)!)
        .slice(0, MOST_REPLACEMENTS);
      const copied = paths.filter((path) => !kept.includes(path));
      for (const { target } of copied) budget.spend(sizes.get(target)!, nonUnits.get(target)![0]!);
      return { name, kept, copied };
    });

  const namer = Namer.for(grammar);
  const nonUnitNames = new Map<string, string>();
  /** The name that has just the non-unit rules of `name`: itself, or a helper such as `B_own`. */
  const nonUnitNameOf = (name: string): string => {
    if (!nonUnitNames.has(name))
      nonUnitNames.set(name, units.has(name) && uses.has(name) ? namer.fresh(`${name}_own`) : name);
    return nonUnitNames.get(name)!;
  };
  const rules: Rule[] = [];
  const choices = new Map<string, (Expansion | undefined)[]>();
  for (const { name, kept, copied } of decisions) {
    for (const path of copied) {
      for (const rule of nonUnits.get(path.target)!) {
        rules.push({
          ...rule,
          name,
          weight: path.weight * rule.weight,
          recipe: chain(path.recipe, rule.recipe, rule.symbols.length),
        });
      }
    }
    const replacements = kept.map((path) => ({ ...path, symbols: [nonUnitNameOf(path.target)] }));
    if (kept.length > 0) choices.set(name, copied.length > 0 ? [undefined, ...replacements] : replacements);
  }
  for (const [target, name] of nonUnitNames) {
    if (!uses.has(name)) for (const rule of nonUnits.get(target)!) rules.push({ ...rule, name });
  }

  const optionsOf = (rule: Rule): (Expansion | undefined)[][] =>
    rule.symbols.map((symbol) => (isName(symbol) && choices.get(symbol)) || [undefined]);
  for (const rule of rules)
    budget.spend(3 * (optionsOf(rule).reduce((count, list) => count * list.length, 1) - 1), rule);
  const result = withRules(
    grammar,
    rules.flatMap((rule) => product(optionsOf(rule)).map((choice) => substitute(rule, choice))),
  );
  if (!grammar.weighted) return result;

  // These names have only some of their former rules, so their weights no longer sum to 1.
  const totals = new Map([...choices.keys(), ...nonUnitNames.values()].map((name) => [name, 0]));
  for (const { name, weight } of rules) if (totals.has(name)) totals.set(name, totals.get(name)! + weight);
  return rescale(result, totals);
};

/**
 * Makes a function that lists the paths from a name. A grammar that keeps its results needs every path. Any other gets
 * one path to each target, with the total weight of all the paths to it.
 */
function pathFinder(
  grammar: Grammar,
  units: ReadonlyMap<string, readonly Rule[]>,
  budget: Budget,
): (root: string) => Path[] {
  const graph = new Map([...units].map(([name, rules]) => [name, rules.map((rule) => unitTarget(rule)!)]));
  const heights = heightsIn(graph);
  return (root) => {
    const names = new Set([root]);
    for (const name of names) for (const target of graph.get(name) ?? []) names.add(target);
    const paths = new Map<string, Path[]>([[root, [{ target: root, weight: 1, recipe: PASS_THROUGH }]]]);
    for (const name of [...names].sort((a, b) => heights.get(b)! - heights.get(a)!)) {
      if (!grammar.keepsResults) paths.set(name, [merge(paths.get(name)!)]);
      for (const unit of units.get(name) ?? []) {
        const target = unitTarget(unit)!;
        budget.spend(COST_OF_A_LINK * paths.get(name)!.length, unit);
        for (const { weight, recipe } of paths.get(name)!) {
          addTo(paths, target, { target, weight: weight * unit.weight, recipe: chain(recipe, unit.recipe, 1) });
        }
      }
    }
    return [...paths.values()].flat();
  };
}

function merge(paths: readonly Path[]): Path {
  const likeliest = paths.reduce((best, path) => (path.weight > best.weight ? path : best));
  return { ...likeliest, weight: paths.reduce((sum, path) => sum + path.weight, 0) };
}
