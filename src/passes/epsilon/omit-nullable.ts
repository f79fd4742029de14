import { emptyWays, product, type EmptyWays } from "../../analysis/empty-ways.js";
import { emptyWeights } from "../../analysis/empty-weights.js";
import { nullable, onlyEmpty } from "../../analysis/nullable.js";
import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { child, emptyAt, gap, recipe, use, type Recipe, type Term } from "../../grammar/recipe.js";
import { isName, type GrammarSymbol } from "../../grammar/symbol.js";
import { Budget, type Pass, type Settings } from "../pass.js";
import { rescale } from "../shared/rescale.js";

/**
 * Leaves out the symbols that are always empty.
 *
 *     S -> a E b    E -> ε
 *     S -> a b
 */
export const omitOnlyEmpty: Pass = (grammar, settings) => {
  const names = onlyEmpty(grammar);
  return names.size === 0 ? grammar : omit(grammar, settings, names, false);
};

/**
 * Writes each rule with and without each of its nullable symbols, and drops the empty rules. No symbol but a start
 * may be always empty. The starts keep their empty rules, unless the settings drop them.
 *
 *     S -> A z A    A -> a | ε
 *     S -> A z A | A z | z A | z    A -> a
 */
export const omitNullable: Pass = (grammar, settings) => {
  const names = new Set(nullable(grammar).keys());
  return names.size === 0 ? grammar : omit(grammar, settings, names, true);
};

/** For each symbol of a rule: the way in which it is empty, or `undefined` where it stays. */
type Choice = readonly (Recipe | undefined)[];

function omit(grammar: Grammar, settings: Settings, names: ReadonlySet<string>, mayStay: boolean): Grammar {
  const ways = emptyWays(grammar);
  const weights = grammar.weighted ? emptyWeights(grammar) : new Map<string, number>();
  const isOmitted = (symbol: GrammarSymbol): symbol is string => isName(symbol) && names.has(symbol);
  const keepsEmpty = new Set(mayStay && settings.dropEmpty ? [] : grammar.starts.filter(isOmitted));
  const rules = mayStay ? allRules(grammar) : allRules(grammar).filter((rule) => !names.has(rule.name));
  const changing = new Set(rules.filter((rule) => rule.symbols.some(isOmitted)));

  const budget = new Budget(settings);
  for (const rule of changing) budget.spend(sizeOfVariants(rule, isOmitted, ways, mayStay), rule);

  const result: Rule[] = [];
  for (const rule of rules) {
    if (!changing.has(rule)) {
      if (!mayStay || rule.symbols.length > 0) result.push(rule);
      continue;
    }
    const options = rule.symbols.map((symbol) => {
      if (!isOmitted(symbol)) return [undefined];
      return mayStay ? [undefined, ...ways.get(symbol)!] : ways.get(symbol)!;
    });
    for (const choice of product<Recipe | undefined>(options)) {
      if (!mayStay || choice.includes(undefined)) result.push(variant(rule, choice, weights));
    }
  }
  for (const name of keepsEmpty) {
    const { origin } = nullable(grammar).get(name)!;
    for (const way of ways.get(name)!)
      result.push({ name, symbols: [], weight: weights.get(name) ?? 1, recipe: way, origin });
  }
  if (!grammar.weighted || !mayStay) return withRules(grammar, result);

  // What is left of a symbol's weight, now that it is never empty.
  const totals = new Map(
    [...weights].filter(([name]) => !keepsEmpty.has(name)).map(([name, empty]) => [name, 1 - empty]),
  );
  return rescale(withRules(grammar, result), totals);
}

function sizeOfVariants(
  rule: Rule,
  isOmitted: (symbol: GrammarSymbol) => symbol is string,
  ways: EmptyWays,
  mayStay: boolean,
): number {
  let [count, symbols] = [1, 0];
  for (const symbol of rule.symbols) {
    const empty = isOmitted(symbol) ? ways.get(symbol)!.length : 0;
    const present = mayStay || empty === 0 ? 1 : 0;
    symbols = symbols * (empty + present) + count * present;
    count *= empty + present;
  }
  return count + symbols;
}

function variant(rule: Rule, choice: Choice, weights: ReadonlyMap<string, number>): Rule {
  if (!choice.some(Boolean)) return rule;
  const symbols: GrammarSymbol[] = [];
  const values: Term[] = [];
  const gaps: number[] = [];
  let { weight } = rule;
  choice.forEach((way, index) => {
    const symbol = rule.symbols[index]!;
    gaps.push(symbols.length);
    values.push(way ? emptyAt(way, gap(symbols.length)) : child(symbols.push(symbol) - 1));
    if (way) weight *= weights.get(symbol as string) ?? 1;
  });
  const term = use(rule.recipe, values, (index) => gap(gaps[index] ?? symbols.length));
  return { name: rule.name, symbols, weight, recipe: recipe(term), origin: rule.origin };
}
