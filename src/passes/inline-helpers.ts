/**
 * Writes a helper's rules in its place, where it has one use and that use is a unit rule or the helper has one rule.
 * The parser has the same choices to make afterwards.
 *
 *     S -> H | x K    H -> a | b    K -> c d
 *     S -> a | b | x c d
 */
import { useCounts } from "../analysis/reachable.js";
import { withRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../grammar/symbol.js";
import { substitute } from "./substitute.js";

/** Along a chain of helpers, rules and their recipes would grow quadratically. */
const LARGEST_RECIPE = 48;

export function inlineHelpers(grammar: Grammar): Grammar {
  const uses = useCounts(grammar);
  const rulesAt = (symbol: GrammarSymbol, rule: Rule): readonly Rule[] | undefined => {
    if (!isName(symbol) || uses.get(symbol) !== 1 || grammar.source.definitions.has(symbol)) return undefined;
    const rules = grammar.rules.get(symbol)!;
    return rule.recipe.size <= LARGEST_RECIPE && (rules.length === 1 || rule.symbols.length === 1) ? rules : undefined;
  };
  const result: Rule[] = [];
  const names = new Set(grammar.starts);
  for (const name of names) {
    const pending = grammar.rules.get(name)?.toReversed() ?? [];
    for (let rule = pending.pop(); rule; rule = pending.pop()) {
      const inner = rule.symbols.map((symbol) => rulesAt(symbol, rule));
      if (!inner.some(Boolean)) {
        result.push(rule);
        for (const symbol of rule.symbols) if (isName(symbol)) names.add(symbol);
      } else if (rule.symbols.length > 1) {
        pending.push(
          substitute(
            rule,
            inner.map((rules) => rules?.[0]),
          ),
        );
      } else {
        for (const each of inner[0]!.toReversed()) pending.push({ ...substitute(rule, [each]), origin: each.origin });
      }
    }
  }
  return withRules(grammar, result);
}
