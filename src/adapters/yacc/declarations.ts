/** Keeps the `%type` declarations of a Yacc file true for the names that have gone, and for those that are new. */
import { warning, type Report } from "../../grammar/diagnostic.js";
import { addTo, allRules, type Grammar } from "../../grammar/grammar.js";
import { PASS_THROUGH } from "../../grammar/recipe.js";
import { hasSameSymbols, removal, type Edit } from "../../notation/writing/in-place/edits.js";
import { findOuterUse } from "./actions.js";
import { typeDeclarations, wordsOfDeclaration } from "./types.js";

export function declarationEdits(
  grammar: Grammar,
  text: string,
  names: ReadonlyMap<string, string>,
  report: Report,
): Edit[] {
  const { origins, definitions } = grammar.source;
  const isGone = (name: string): boolean => definitions.has(name) && !grammar.rules.has(name);
  // A new name has the values of the name whose rules it took over, or which it makes optional.
  const heirs = new Map<string, string[]>();
  for (const [name, rules] of grammar.rules) {
    const passed = rules.find(({ recipe }) => recipe === PASS_THROUGH)?.symbols[0] as string | undefined;
    const model = grammar.movedFrom.get(name) ?? (passed && (grammar.movedFrom.get(passed) ?? passed));
    if (model && !definitions.has(name)) addTo(heirs, model, names.get(name)!);
  }
  const edits: Edit[] = [];
  for (const { 0: declaration, index } of typeDeclarations(grammar.source)) {
    const words = wordsOfDeclaration(declaration).filter(([word]) => !/^[%</]/.test(word));
    if (words.length > 0 && words.every(([word]) => isGone(word) && !heirs.has(word))) {
      edits.push(removal(text, index, index + words.at(-1)!.index + words.at(-1)![0].length));
      continue;
    }
    for (const { 0: word, index: at } of words) {
      const now = [isGone(word) ? "" : word, ...(heirs.get(word) ?? [])].filter(Boolean).join(" ");
      if (now !== word) edits.push({ start: index + at, end: index + at + word.length, text: now });
    }
  }
  const outerUse = findOuterUse(origins);
  if (outerUse && allRules(grammar).some((rule) => !hasSameSymbols(rule, rule.origin))) {
    const message = "this action counts back into the rules that use its own, and some of those may have lost a symbol";
    report(warning("actions-dropped", message, { at: outerUse, cure: "check its numbers in the output" }));
  }
  return edits;
}
