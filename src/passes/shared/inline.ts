import { allRules, sizeOf, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";
import { substitute } from "./substitute.js";

/** Inlining `A -> a B`, `B -> b C` and so on takes quadratic time, so a recipe's size and the total work are capped. */
const LARGEST_RECIPE = 32;
const workFor = (size: number): number => Math.min(4 * size, size / 4 + 50_000) + 200;

/**
 * Whether to replace a name in `rule` by its rules, `inner`. It may accept several rules only if `rule` is a unit rule.
 */
type InlineChoice = (rule: Rule, inner: readonly Rule[]) => boolean;

/**
 * Replaces the chosen names by their right sides. The result has only the roots and the names that they still reach.
 */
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
