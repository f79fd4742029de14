/** Leaves nullable symbols out of rules. The recipe and the weight of each new rule account for what was left out. */
import { emptyWays, product, type EmptyWays } from "../../analysis/empty-ways.js";
import { emptyWeights } from "../../analysis/empty-weights.js";
import { nullable } from "../../analysis/nullable.js";
import type { Grammar, Rule } from "../../grammar/grammar.js";
import { child, emptyAt, gap, recipe, use, type Recipe, type Term } from "../../grammar/recipe.js";
import { isName, type GrammarSymbol } from "../../grammar/symbol.js";
import { Budget, type Settings } from "../pass.js";

/**
 * What happens to one symbol of a right side: it `STAYS`, or it is left out, and this is the way in which it is empty.
 */
type Fate = Recipe | undefined;

export const STAYS: Fate = undefined;
const ONLY_STAYS = [STAYS];

export class EmptyMatches {
  private readonly ways: EmptyWays;
  private readonly weights: ReadonlyMap<string, number>;

  constructor(
    private readonly grammar: Grammar,
    private readonly settings: Settings,
  ) {
    this.ways = emptyWays(grammar);
    this.weights = grammar.weighted ? emptyWeights(grammar) : new Map();
  }

  waysOf(name: string): readonly Recipe[] {
    return this.ways.get(name)!;
  }

  /**
   * Writes each rule once for every combination of its symbols' fates. If `A` can stay or be left out, `S -> A z` gives
   * `S -> A z` and `S -> z`. A name stays if `fatesOf` returns undefined for it.
   */
  variants(rules: readonly Rule[], fatesOf: (name: string) => readonly Fate[] | undefined): Rule[] {
    const budget = new Budget(this.settings);
    const canChange = (symbol: GrammarSymbol): boolean => isName(symbol) && fatesOf(symbol) !== undefined;
    // The size is checked before the first rule is made.
    const choices = rules.map((rule) => {
      if (!rule.symbols.some(canChange)) return undefined;
      const fates = rule.symbols.map((symbol) => (isName(symbol) && fatesOf(symbol)) || ONLY_STAYS);
      budget.spend(sizeOfVariants(fates), rule);
      return fates;
    });
    const result: Rule[] = [];
    rules.forEach((rule, index) => {
      if (!choices[index]) result.push(rule);
      else for (const choice of product(choices[index])) result.push(this.variant(rule, choice));
    });
    return result;
  }

  /** The empty rules of a nullable start. */
  rulesFor(name: string): Rule[] {
    const { origin } = nullable(this.grammar).get(name)!;
    return this.waysOf(name).map((way) => ({
      name,
      symbols: [],
      weight: this.weights.get(name) ?? 1,
      recipe: way,
      origin,
    }));
  }

  /** For each nullable name that loses its empty rules, the weight of its other derivations. */
  remainingWeights(stillNullable: readonly string[]): Map<string, number> {
    const changed = [...this.weights].filter(([name]) => !stillNullable.includes(name));
    return new Map(changed.map(([name, empty]) => [name, 1 - empty]));
  }

  private variant(rule: Rule, choice: readonly Fate[]): Rule {
    if (!choice.some(Boolean)) return rule;
    const symbols: GrammarSymbol[] = [];
    const values: Term[] = [];
    const gaps: number[] = [];
    let { weight } = rule;
    choice.forEach((way, index) => {
      const symbol = rule.symbols[index]!;
      gaps.push(symbols.length);
      values.push(way ? emptyAt(way, gap(symbols.length)) : child(symbols.push(symbol) - 1));
      if (way) weight *= this.weights.get(symbol as string) ?? 1;
    });
    const term = use(rule.recipe, values, (index) => gap(gaps[index] ?? symbols.length));
    return { name: rule.name, symbols, weight, recipe: recipe(term), origin: rule.origin };
  }
}

function sizeOfVariants(fates: readonly (readonly Fate[])[]): number {
  let [count, symbols] = [1, 0];
  for (const options of fates) {
    symbols = symbols * options.length + (options[0] === STAYS ? count : 0);
    count *= options.length;
  }
  return count + symbols;
}
