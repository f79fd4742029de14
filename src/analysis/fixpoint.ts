import { addTo, rulesOf, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";
import { components } from "./components.js";
import { usesGraph } from "./reachable.js";

/**
 * Calls `update` on rules until nothing changes. `update` returns whether the rule added to what is known about its
 * name. A name is visited after the names that it uses, so only recursive rules are visited more than once.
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
