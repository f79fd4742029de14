/** Stops the parser where nearley would never finish, because a name derives itself without reading anything. */
import type { State } from "./states.js";
import type { RunnableRule } from "./tables.js";

/** A column with more states than this is looked at. A cycle that `reject` ends sooner is left to do so. */
export const CROWD = 20_000;

/** Throws if a state in the queue is on its way round a cycle. */
export function refuseCycles(queue: State | undefined, rules: readonly RunnableRule[]): void {
  const nullable = new Set<unknown>();
  for (let size = -1; size < nullable.size;) {
    size = nullable.size;
    for (const { name, symbols } of rules) if (symbols.every((symbol) => nullable.has(symbol))) nullable.add(name);
  }
  /** The symbols that can take a rule's whole text. */
  const wholes = ({ symbols }: RunnableRule): readonly unknown[] => {
    const solid = symbols.filter((symbol) => !nullable.has(symbol));
    return solid.length > 1 ? [] : solid.length > 0 ? solid : symbols;
  };
  const pending = new Set<RunnableRule>();
  for (let state = queue; state; state = state.next) if (state.item.dot > 0) pending.add(rules[state.item.rule]!);
  for (const rule of pending) {
    const reached = new Set(wholes(rule));
    for (const name of reached)
      for (const other of rules) if (other.name === name) for (const next of wholes(other)) reached.add(next);
    if (!reached.has(rule.name)) continue;
    throw new Error(
      `The rule ${String(rule)} is part of a cycle that reads no input, so parsing would never end. ` +
        "Compile the grammar with denull, which removes such cycles; `denull check` shows where they are.",
    );
  }
}
