import { addTo, rulesOf, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";
import { components } from "./components.js";
import { usesGraph } from "./reachable.js";

/**
 * Computes something about each symbol from its rules. `update` tells whether a rule added to what is known of its
 * name, and is called until none does. Symbols come after those that they use, so only recursion needs a second look.
 */
export function fixpoint(grammar: Grammar, update: (rule: Rule) => boolean): void {
  for (const { members, isCyclic } of components(usesGraph(grammar))) {
    const pending = new Set(members.flatMap((name) => rulesOf(grammar, name)));
    const users = new Map<string, Rule[]>();
    if (isCyclic) for (const rule of pending) for (const name of rule.symbols.filter(isName)) addTo(users, name, rule);
    for (const rule of pending) {
      pending.delete(rule);
      if (update(rule)) for (const user of users.get(rule.name) ?? []) pending.add(user);
    }
  }
}
