import { onlyEmpty } from "../../analysis/nullable.js";
import { allRules, withRules } from "../../grammar/grammar.js";
import type { Pass } from "../pass.js";
import { EmptyMatches } from "./empty-matches.js";

/**
 * Leaves out the names that match only the empty string. If a start is one of them, it keeps an empty rule.
 *
 *     S -> a E b    E -> ε
 *     S -> a b
 */
export const omitAlwaysEmpty: Pass = (grammar, settings) => {
  const names = onlyEmpty(grammar);
  if (names.size === 0) return grammar;
  const empties = new EmptyMatches(grammar, settings);
  const others = allRules(grammar).filter(({ name }) => !names.has(name));
  const rules = empties.variants(others, (name) => (names.has(name) ? empties.waysOf(name) : undefined));
  const starts = grammar.starts.filter((start) => names.has(start));
  return withRules(grammar, rules.concat(starts.flatMap((start) => empties.rulesFor(start))));
};
