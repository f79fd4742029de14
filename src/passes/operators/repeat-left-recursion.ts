/**
 * Turns left recursion into repeats, whose helpers recurse to the right. No recursion may be a cycle or hidden. Where
 * several names begin with one another, only as many are rewritten as it takes, and the others keep their rules.
 *
 *     A -> A x | y
 *     A -> y x*
 */
import { leftRecursiveGroups } from "../../analysis/left-corners.js";
import { addTo, rulesOf, sizeOf, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { Namer } from "../../grammar/names.js";
import { Budget, type Pass } from "../pass.js";
import { inline } from "../shared/inline.js";
import { leftCornerRules } from "../shared/left-corner-rules.js";
import { dropUnusedHelpers } from "./non-empty-parts.js";

export const repeatLeftRecursion: Pass = (input, settings) => {
  const namer = Namer.for(input);
  const budget = new Budget(settings);
  /** The new helpers for the rest of a rewritten name, each with that name. */
  const rests = new Map<string, string>();
  let grammar = input;
  for (let groups = leftRecursiveGroups(grammar); groups.length > 0; groups = leftRecursiveGroups(grammar)) {
    const rewritten = new Map<string, Rule[]>();
    for (const group of groups) {
      const name = firstToRewrite(grammar, group);
      const rules = leftCornerRules(grammar, name, group, namer);
      budget.spend(sizeOf(rules), rules[0]!);
      rewritten.set(name, rules);
      for (const rule of rules) if (rule.name !== name) rests.set(rule.name, name);
    }
    grammar = withRules(
      grammar,
      [...grammar.rules].flatMap(([name, rules]) => rewritten.get(name) ?? rules),
    );
  }
  if (rests.size === 0) return grammar;

  const others = [...grammar.rules.keys()].filter((name) => !rests.has(name));
  grammar = inline(grammar, others, (_, inner) => inner.length === 1 && rests.has(inner[0]!.name));
  // A name with several such helpers would print each of them many times over, so there they keep their names.
  const byOwner = new Map<string, string[]>();
  for (const [rest, owner] of rests) if (grammar.rules.has(rest)) addTo(byOwner, owner, rest);
  const alone = [...byOwner.values()].flatMap((list) => (list.length === 1 ? list : []));
  return dropUnusedHelpers({ ...grammar, inPlace: new Set([...grammar.inPlace!, ...alone]) });
};

/** The name that most rules of the group begin with, since without it the fewest still recurse. A helper comes last. */
function firstToRewrite(grammar: Grammar, group: readonly string[]): string {
  const scores = new Map<unknown, number>(group.map((name) => [name, grammar.inPlace!.has(name) ? -Infinity : 0]));
  for (const { symbols } of group.flatMap((name) => rulesOf(grammar, name))) {
    if (scores.has(symbols[0])) scores.set(symbols[0], scores.get(symbols[0])! + (symbols.length > 1 ? 2 : 1));
  }
  return group.reduce((best, name) => (scores.get(name)! > scores.get(best)! ? name : best));
}
