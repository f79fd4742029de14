import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { Namer } from "../../grammar/names.js";
import type { Action, Origin } from "../../grammar/origin.js";
import { sourceRecipe } from "../../grammar/recipe.js";
import { isName, symbolKey, type GrammarSymbol, type Terminal } from "../../grammar/symbol.js";

/** Makes a helper with these right sides, which share a weight of 1. */
export type AddHelper = (stem: string, sides: readonly (readonly GrammarSymbol[])[]) => string;

/**
 * Puts another symbol in the place of each terminal. `replace` is asked once for each distinct one, with the first
 * rule that uses it. A helper's value is the text that it matched, as a terminal's would be.
 */
export function replaceTerminals(
  grammar: Grammar,
  replace: (terminal: Terminal, rule: Rule, addHelper: AddHelper) => GrammarSymbol,
): Grammar {
  let namer: Namer | undefined;
  const helpers: Rule[] = [];
  const rowHelpers: string[] = [];
  const replacements = new Map<string, GrammarSymbol>();
  const replacement = (terminal: Terminal, rule: Rule): GrammarSymbol => {
    const key = symbolKey(terminal);
    if (replacements.has(key)) return replacements.get(key)!;
    const symbol = replace(terminal, rule, (stem, sides) => {
      const name = (namer ??= Namer.for(grammar)).fresh(stem);
      if (sides.length === 1) rowHelpers.push(name);
      for (const symbols of sides) {
        const action: Action = { builtin: symbols.length === 1 ? "first" : "join" };
        const origin: Origin = { name, symbols, action, span: rule.origin.span };
        helpers.push({ name, symbols, weight: 1 / sides.length, recipe: sourceRecipe(origin), origin });
      }
      return name;
    });
    replacements.set(key, symbol);
    return symbol;
  };
  const rules = allRules(grammar).map((rule) => ({
    ...rule,
    symbols: rule.symbols.map((symbol) => (isName(symbol) ? symbol : replacement(symbol, rule))),
  }));
  const inPlace = grammar.inPlace && new Set([...grammar.inPlace, ...rowHelpers]);
  return { ...withRules(grammar, [...rules, ...helpers]), inPlace };
}

/** A readable name for the helper that stands for a literal. */
export function stemOf(text: string): string {
  return /^\w{1,30}$/.test(text) ? `text_${text}` : "text";
}
