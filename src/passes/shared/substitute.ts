import type { Rule } from "../../grammar/grammar.js";
import { child, gap, recipe, series, use } from "../../grammar/recipe.js";

/** What replaces a name: one of its rules, or several rules applied in turn. */
export type Expansion = Pick<Rule, "symbols" | "weight" | "recipe">;

/** Replaces symbol `i` of a rule by `expansions[i]`, if there is one. `S -> x A` with `A -> a b` gives `S -> x a b`. */
export function substitute(rule: Rule, expansions: readonly (Expansion | undefined)[]): Rule {
  if (!expansions.some(Boolean)) return rule;
  const symbols: Rule["symbols"][number][] = [];
  const starts: number[] = [];
  let { weight } = rule;
  const values = rule.symbols.map((symbol, index) => {
    const [inner, start] = [expansions[index], symbols.length];
    starts.push(start);
    if (!inner) return child(symbols.push(symbol) - 1);
    for (const part of inner.symbols) symbols.push(part);
    weight *= inner.weight;
    return use(inner.recipe, series(child, start, inner.symbols.length), (at) => gap(start + at));
  });
  const term = use(rule.recipe, values, (index) => gap(starts[index] ?? symbols.length));
  return { name: rule.name, symbols, weight, recipe: recipe(term), origin: rule.origin };
}
