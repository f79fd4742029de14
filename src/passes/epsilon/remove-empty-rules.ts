/**
 * Removes the empty rules by the textbook's algorithm. Start reading here.
 *
 *     S -> A z A | ε    A -> a | ε
 *     S -> A z A | A z | z A | z | ε    A -> a
 */
import { nullable } from "../../analysis/nullable.js";
import { allRules, withRules } from "../../grammar/grammar.js";
import type { Pass } from "../pass.js";
import { rescale } from "../shared/rescale.js";
import { EmptyMatches, STAYS } from "./empty-matches.js";

/**
 * Two passes must run first: `omitAlwaysEmpty`, and, unless `dropEmpty` is set, one that takes the nullable starts off
 * the right sides.
 */
export const removeEmptyRules: Pass = (grammar, settings) => {
  // 1. Find the nullable symbols.
  const nullables = nullable(grammar);
  if (nullables.size === 0) return grammar;
  const empties = new EmptyMatches(grammar, settings);

  // 2. Write each rule with and without each of them, and drop the rules that come out empty.
  const rules = empties
    .variants(allRules(grammar), (name) => (nullables.has(name) ? [STAYS, ...empties.waysOf(name)] : undefined))
    .filter(({ symbols }) => symbols.length > 0);

  // 3. Keep the start's epsilon, so that the language stays the same.
  const starts = settings.dropEmpty ? [] : grammar.starts.filter((start) => nullables.has(start));
  const result = withRules(grammar, rules.concat(starts.flatMap((start) => empties.rulesFor(start))));

  return grammar.weighted ? rescale(result, empties.remainingWeights(starts)) : result;
};
