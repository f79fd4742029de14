/**
 * Works round a fault in Lark's CYK parser, which confuses the chains `A -> C -> D` and `B -> C -> D` and loses rules.
 * If a name such as `C` has a unit rule, only one unit rule may lead to it. The others are replaced by its right sides.
 *
 *     A -> C    B -> C        C -> D | c
 *     A -> C    B -> D | c    C -> D | c
 */
import { components, type Component } from "../../analysis/components.js";
import { addTo, rulesOf, unitTarget, type Grammar, type Rule } from "../../grammar/grammar.js";
import { enforce } from "../../grammar/limits.js";
import { SymbolNumbers } from "../../grammar/symbol.js";

/** The components of the graph of unit rules, each after those that it leads to. */
export function unitComponents(grammar: Grammar): Component[] {
  const targets = (rules: readonly Rule[]): string[] => rules.flatMap((rule) => unitTarget(rule) ?? []);
  return components(new Map([...grammar.rules].map(([name, rules]) => [name, targets(rules)])));
}

/** `order` has every name before those that its unit rules lead to. */
export function separateUnitChains(grammar: Grammar, order: readonly string[]): Grammar {
  const numbers = new SymbolNumbers();
  const hasUnitRule = new Set(order.filter((name) => rulesOf(grammar, name).some(unitTarget)));
  const claimed = new Set<string>();
  const separated = new Map<string, Rule[]>();
  let copied = 0;
  for (const name of order) {
    const seen = new Set<string>();
    const pending = [...rulesOf(grammar, name)];
    for (const rule of pending) {
      const key = numbers.key(rule.symbols);
      if (seen.has(key)) continue;
      seen.add(key);
      const target = unitTarget(rule);
      if (target !== undefined && claimed.has(target)) {
        for (const copy of rulesOf(grammar, target)) pending.push({ ...copy, name });
        enforce("expansion", (copied += rulesOf(grammar, target).length), rule.origin.name, rule.origin.span);
        continue;
      }
      if (target !== undefined && hasUnitRule.has(target)) claimed.add(target);
      addTo(separated, name, rule);
    }
  }
  return { ...grammar, rules: new Map([...grammar.rules.keys()].map((name) => [name, separated.get(name)!])) };
}
