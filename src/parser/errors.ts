/** A syntax error in nearley's words, which programs and their tests rely on. */
import type { State } from "./states.js";
import type { Rule } from "./rule.js";
import type { Matcher } from "./tables.js";

/** `states` are all those of the last column. Gives the message after the lexer's part, and the expected terminals. */
export function describeFailure(
  states: readonly State[],
  rules: readonly Rule[],
  found: string,
): { text: string; expected: string[] } {
  const lines: string[] = [];
  const list = (stack: readonly State[]): void => {
    let [last, repeats] = ["", 0];
    for (const { item } of stack) {
      const shown = rules[item.rule]!.toString(item.dot);
      if (shown !== last && repeats > 0) lines.push(`    ^ ${repeats} more lines identical to this`);
      if (shown !== last) lines.push(`    ${shown}`);
      [last, repeats] = [shown, shown === last ? repeats + 1 : 0];
    }
  };
  const expected = new Set<string>();
  for (const state of states.filter(({ item }) => item.isTerminal)) {
    const terminal = showTerminal(rules[state.item.rule]!.symbols[state.item.dot] as Matcher);
    expected.add(terminal);
    lines.push(`A ${terminal} based on:`);
    list(stackOf(state));
  }
  if (expected.size === 0) list(states);
  const outcome =
    expected.size > 0
      ? "Instead, I was expecting to see one of the following:"
      : "I did not expect any more input. Here is the state of my parse table:";
  return { text: [`Unexpected ${found}. ${outcome}\n`, ...lines, ""].join("\n"), expected: [...expected] };
}

/** A state, the first state that waited for its goal, and so on up. If that goes round, the state stands alone. */
function stackOf(state: State): State[] {
  const stack = new Set([state]);
  for (const { goal } of stack) {
    let first = goal.waiting;
    while (first?.next) first = first.next;
    if (first && stack.has(first)) return [state];
    if (first) stack.add(first);
  }
  return [...stack];
}

function showTerminal(terminal: Matcher): string {
  if (terminal.literal) return JSON.stringify(terminal.literal);
  if (terminal instanceof RegExp) return `character matching ${String(terminal)}`;
  return terminal.type ? `${String(terminal.type)} token` : `token matching ${String(terminal.test)}`;
}
