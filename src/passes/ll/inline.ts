import { allRules, sizeOf, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";
import { substitute } from "../shared/substitute.js";

/** Along a chain of symbols, rules and their recipes would grow quadratically. These two stop that. */
const LARGEST_RECIPE = 32;
const workFor = (size: number): number => Math.min(4 * size, size / 4 + 50_000) + 200;

/** Whether a symbol's rules are to take its place in a rule. Several rules can only do so in a unit rule. */
type InlineChoice = (rule: Rule, inner: readonly Rule[]) => boolean;

/** Writes symbols' rules in their place, and keeps the roots and the symbols that are still used. */
export function inline(grammar: Grammar, roots: Iterable<string>, isChosen: InlineChoice): Grammar {
  let work = workFor(sizeOf(allRules(grammar)));
  const replacements = (rule: Rule): Rule[] | undefined => {
    if (work < 0 || rule.recipe.size > LARGEST_RECIPE) return undefined;
    const chosen = rule.symbols.map((symbol) => {
      const inner = isName(symbol) && symbol !== rule.name && grammar.rules.get(symbol);
      return inner && isChosen(rule, inner) ? inner : undefined;
    });
    if (!chosen.some(Boolean)) return undefined;
    if (chosen.length === 1) return chosen[0]!.map((inner) => ({ ...substitute(rule, [inner]), origin: inner.origin }));
    const expansions = chosen.map((inner) => inner?.[0]);
    return [substitute(rule, expansions)];
  };

  const done = new Map<string, Rule[]>();
  const names = new Set(roots);
  for (const name of names) {
    const finished: Rule[] = [];
    const pending = grammar.rules.get(name)?.toReversed() ?? [];
    for (let rule = pending.pop(); rule; rule = pending.pop()) {
      const next = replacements(rule);
      if (next) {
        work -= sizeOf(next);
        for (const each of next.reverse()) pending.push(each);
      } else {
        finished.push(rule);
        for (const symbol of rule.symbols) if (isName(symbol)) names.add(symbol);
      }
    }
    done.set(name, finished);
  }
  const rules = [...grammar.rules.keys()].flatMap((name) => done.get(name) ?? []);
  return withRules(grammar, rules);
}
