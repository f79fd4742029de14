/**
 * Gives rules that begin alike one beginning. The value of the helper that takes their ends waits for it.
 *
 *     S -> a b c | a b d
 *     S -> a b S_1    S_1 -> c | d
 */
import { addTo, sizeOf, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { Namer } from "../../grammar/names.js";
import { child, defer, gap, hole, recipe, resume, series, use } from "../../grammar/recipe.js";
import { SymbolNumbers } from "../../grammar/symbol.js";
import { Budget, type Pass } from "../pass.js";

/** How many symbols to factor out of rules that have `common` symbols in common. */
export type PrefixChoice = (rules: readonly Rule[], common: number) => number;

/** Factors all there is. Each level copies the rules below it, which is what the budget bounds. */
export const factorPrefixes: Pass = (grammar, settings) => {
  const budget = new Budget(settings);
  return factor(grammar, (rules, common) => (budget.spend(sizeOf(rules), rules[0]!), common));
};

export function factor(grammar: Grammar, choose: PrefixChoice): Grammar {
  const numbers = new SymbolNumbers();
  let namer: Namer | undefined;
  const result: Rule[] = [];
  for (const own of grammar.rules.values()) {
    const pending = [own];
    for (const rules of pending) {
      const groups = new Map<number | Rule, Rule[]>();
      for (const rule of rules) addTo(groups, rule.symbols.length > 0 ? numbers.of(rule.symbols[0]!) : rule, rule);
      for (const group of groups.values()) {
        const length = group.length > 1 ? choose(group, commonLength(group, numbers)) : 0;
        if (length === 0) {
          for (const rule of group) result.push(rule);
          continue;
        }
        const { beginning, ends } = split(
          group,
          length,
          (namer ??= Namer.for(grammar)).numbered(group[0]!.origin.name),
        );
        result.push(beginning);
        pending.push(ends);
      }
    }
  }
  return namer ? withRules(grammar, result) : grammar;
}

function commonLength(rules: readonly Rule[], numbers: SymbolNumbers): number {
  const { symbols } = rules[0]!;
  const differs = symbols.findIndex((symbol, at) =>
    rules.some((rule) => at >= rule.symbols.length || numbers.of(rule.symbols[at]!) !== numbers.of(symbol)),
  );
  return differs < 0 ? symbols.length : differs;
}

/** The holes are the values of the prefix, and then those of its positions that some rule needs. */
function split(rules: readonly Rule[], length: number, name: string): { beginning: Rule; ends: Rule[] } {
  const gaps = [...new Set(rules.flatMap((rule) => rule.recipe.gaps.filter((index) => index < length)))];
  const first = rules[0]!;
  const term = resume(child(length), [...series(child, 0, length), ...gaps.map(gap)]);
  const ends = rules.map((rule): Rule => {
    const symbols = rule.symbols.slice(length);
    const values = [...series(hole, 0, length), ...series(child, 0, symbols.length)];
    const value = use(rule.recipe, values, (at) => (at < length ? hole(length + gaps.indexOf(at)) : gap(at - length)));
    return { ...rule, name, symbols, recipe: recipe(defer(value)) };
  });
  return { beginning: { ...first, symbols: [...first.symbols.slice(0, length), name], recipe: recipe(term) }, ends };
}
