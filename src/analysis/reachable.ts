import { rulesOf, type Grammar } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";
import { components, type Graph } from "./components.js";

/** Leads from each name to those on its right sides. */
export function usesGraph(grammar: Grammar): Graph {
  return new Map(
    [...grammar.rules].map(([name, rules]) => [name, rules.flatMap((rule) => rule.symbols.filter(isName))]),
  );
}

/** The names in `from`, and every name that their rules lead to. */
export function reachable(grammar: Grammar, from: Iterable<string> = grammar.starts): Set<string> {
  const found = new Set(from);
  for (const name of found) {
    for (const rule of rulesOf(grammar, name)) for (const symbol of rule.symbols) if (isName(symbol)) found.add(symbol);
  }
  return found;
}

/** How often each name stands on a right side. */
export function useCounts(grammar: Grammar): Map<string, number> {
  const counts = new Map<string, number>();
  for (const rules of grammar.rules.values()) {
    for (const rule of rules) {
      for (const symbol of rule.symbols) if (isName(symbol)) counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    }
  }
  return counts;
}

/** These names, each after those of them that it uses. */
export function innermostFirst(grammar: Grammar, names: ReadonlySet<string>): string[] {
  const graph = new Map([...usesGraph(grammar)].filter(([name]) => names.has(name)));
  return components(graph).flatMap(({ members }) => members.filter((member) => graph.has(member)));
}
