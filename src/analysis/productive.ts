import { addTo, allRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";

/** The names that derive some string. With only `B -> B b`, `B` derives none. */
export function productive(grammar: Grammar): ReadonlyMap<string, Rule> {
  return productiveIn(allRules(grammar));
}

/**
 * The names that derive some string by these rules alone, each with a rule that shows it. A name comes after the
 * names on that rule's right side.
 */
export function productiveIn(rules: readonly Rule[]): Map<string, Rule> {
  const found = new Map<string, Rule>();
  // A rule waits for its first name that is not yet known to be productive. This keeps the time linear.
  const waiting = new Map<string, number[]>();
  const cursors = new Uint32Array(rules.length);
  const advance = (index: number): void => {
    const rule = rules[index]!;
    if (found.has(rule.name)) return;
    for (let at = cursors[index]!; at < rule.symbols.length; at++) {
      const symbol = rule.symbols[at];
      if (!isName(symbol) || found.has(symbol)) continue;
      cursors[index] = at;
      return addTo(waiting, symbol, index);
    }
    found.set(rule.name, rule);
  };
  rules.forEach((rule, index) => rule.symbols.length === 0 && advance(index));
  rules.forEach((_, index) => advance(index));
  for (const name of found.keys()) waiting.get(name)?.forEach(advance);
  return found;
}
