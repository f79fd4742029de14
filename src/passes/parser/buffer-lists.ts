/**
 * nearley builds `x:*` and `x:+` by copying the list at every item, which takes quadratic time and memory. This
 * makes such a list's value a buffer, from which each rule that uses the list reads an array. No symbol changes.
 */
import { allRules, isEntryPoint, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import type { Builtin } from "../../grammar/origin.js";
import { child, recipe, sourceRecipe, use, type Recipe } from "../../grammar/recipe.js";
import { isName } from "../../grammar/symbol.js";

const builtinOf = ({ recipe: { term } }: Rule): Builtin | "array" | undefined =>
  term.kind !== "source" ? undefined : term.origin.action ? term.origin.action.builtin : "array";

function builtinRecipe(builtin: Builtin, arity: number): Recipe {
  return sourceRecipe({ name: builtin, symbols: Array<string>(arity).fill(builtin), action: { builtin } });
}

const [APPEND, READ] = [builtinRecipe("bufferAppend", 2), builtinRecipe("bufferRead", 1)];

export function bufferLists(grammar: Grammar): Grammar {
  const appends = (rule: Rule): boolean =>
    builtinOf(rule) === "append" && rule.symbols.length === 2 && rule.symbols[0] === rule.name;
  const lists = new Set<string>();
  for (const [name, rules] of grammar.rules) {
    const isList = rules.length === 2 && builtinOf(rules[0]!) === "array" && appends(rules[1]!);
    if (isList && !isEntryPoint(grammar, name)) lists.add(name);
  }
  if (lists.size === 0) return grammar;

  const rewrite = (rule: Rule): Rule => {
    const isBuffer = rule.symbols.map((symbol) => isName(symbol) && lists.has(symbol));
    if (!isBuffer.includes(true) || builtinOf(rule) === "null") return rule;
    const values = isBuffer.map((mustRead, index) => (mustRead ? use(READ, [child(index)]) : child(index)));
    const grows = lists.has(rule.name) && appends(rule);
    return { ...rule, recipe: recipe(grows ? use(APPEND, [child(0), values[1]!]) : use(rule.recipe, values)) };
  };
  return withRules(grammar, allRules(grammar).map(rewrite));
}
