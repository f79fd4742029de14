/** Tells whether the next token refutes a match, before its postprocessor runs. */
import type { Goal, State } from "./states.js";
import { COMPLETE, type Lookahead } from "./tables.js";

/** After so many steps of one walk, its answers are kept for good. That keeps deep right recursion linear. */
const LONG_WALK = 64;

/**
 * Whether a match of a goal lets some state take the next token, at once or by completing other goals first.
 * `path` is room for the walk, which a chart lends so that none is allocated.
 */
export function isUseful(root: Goal, lookahead: Lookahead, path: State[]): boolean {
  if (root.asked === lookahead) return root.answer;
  let goal = root;
  let state = goal.waiting;
  // A goal counts as useful until that is disproved, so a cycle is never hidden.
  goal.asked = lookahead;
  goal.answer = true;
  for (let depth = 0, steps = 0; ; steps++) {
    if (!state) {
      goal.answer = false;
      if (steps > LONG_WALK) (goal.refutedBy ??= new Set()).add(lookahead);
      if (depth === 0) return false;
      state = path[--depth]!.next;
      goal = depth === 0 ? root : path[depth - 1]!.goal;
      continue;
    }
    const { symbol } = state.item.next!;
    const parent: Goal = state.goal;
    if (symbol !== COMPLETE) {
      if (lookahead.takes[symbol]) return true;
    } else if (parent.asked === lookahead) {
      if (parent.answer) return true;
    } else if (!parent.refutedBy?.has(lookahead)) {
      path[depth++] = state;
      goal = parent;
      goal.asked = lookahead;
      goal.answer = true;
      state = goal.waiting;
      continue;
    }
    state = state.next;
  }
}
