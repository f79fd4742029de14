/** What a user could notice if a recipe ran later than it does, or more often. */
import { allRules, rulesOf, type Grammar, type Rule } from "../grammar/grammar.js";
import { isLarge, partsOf, type Recipe, type Term } from "../grammar/recipe.js";
import { isName } from "../grammar/symbol.js";

export interface Effects {
  /** It calls an action whose effect is not known. */
  readonly runsCode: boolean;
  readonly mutates: boolean;
  /** It makes an array, which is then no longer shared. */
  readonly allocates: boolean;
}

const cache = new WeakMap<Recipe, Effects>();

export function effectsOf(recipe: Recipe): Effects {
  let effects = cache.get(recipe);
  if (!effects) {
    let [runsCode, mutates, allocates] = [false, false, false];
    const visit = (term: Term): void => {
      // A large recipe is not looked into, and may do anything.
      if (term.kind === "use" && isLarge(term.recipe)) runsCode = mutates = allocates = true;
      else if (term.kind === "use") visit(term.recipe.term);
      for (const part of partsOf(term)) visit(part);
      if (term.kind !== "source") return;
      const { action } = term.origin;
      runsCode ||= action !== undefined && !action.builtin;
      mutates ||= action?.mutates === true;
      allocates ||= !action || action.builtin === "append" || action.builtin === "bufferAppend";
    };
    visit(recipe.term);
    cache.set(recipe, (effects = { runsCode, mutates, allocates }));
  }
  return effects;
}

/** Tells of a rule whether the first action to get its children is one that changes values in place. */
export function mutationTest(grammar: Grammar): (rule: Rule) => boolean {
  const namesIn = (rule: Rule): string[] => rule.symbols.filter(isName);
  const exposed = new Set(allRules(grammar).flatMap((rule) => (effectsOf(rule.recipe).mutates ? namesIn(rule) : [])));
  for (const name of exposed) {
    for (const rule of rulesOf(grammar, name)) {
      if (!effectsOf(rule.recipe).runsCode) for (const inner of namesIn(rule)) exposed.add(inner);
    }
  }
  return ({ name, recipe }) => effectsOf(recipe).mutates || (!effectsOf(recipe).runsCode && exposed.has(name));
}
