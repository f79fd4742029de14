/**
 * Earley's algorithm in nearley's order, without the states that the next token refutes.
 *
 * A column is worked through as a queue. A state that is left out causes only states that are left out too, so the
 * others keep the order that they have in nearley, and so do the results.
 */
import { childrenOf, newColumn, newGoal, valuesOf, type Column, type Goal, type State } from "./states.js";
import { COMPLETE, MAYBE, type Lookahead, type RunnableRule, type Tables } from "./tables.js";
import { isUseful } from "./useful.js";

/** What a postprocessor returns to refuse its match. */
export const REJECT = {};

/** A pass in which every postprocessor runs, or has run before. */
interface FullPass {
  /** What the postprocessors gave in an earlier pass, newest first. They must not run twice. */
  readonly earlier: unknown[] | undefined;
  /** The lookahead of that pass, if it skipped some of them. */
  readonly skippedFor: Lookahead | undefined;
  readonly results: unknown[];
  readonly states: State[] | undefined;
}

export class Chart {
  /** How many states have been made. */
  work = 0;
  private passes = 0;
  private readonly goals: (Goal | undefined)[];
  private readonly start: number | undefined;
  /** The states that completed in the last pass. */
  private completed: State | undefined = undefined;
  private readonly path: State[] = [];

  /** `onCrowded` gets the queue each time that a column has grown by `crowd` states. It may throw. */
  constructor(
    private readonly tables: Tables,
    private readonly rules: readonly RunnableRule[],
    start: string,
    private readonly crowd: number,
    private readonly onCrowded: (queue: State | undefined, rules: readonly RunnableRule[]) => void,
  ) {
    this.goals = Array<undefined>(tables.firstItems.length);
    this.start = tables.names.get(start);
  }

  /** Runs every postprocessor of a column, which needs no next token, and gives the parses that end there. */
  complete(column: Column): unknown[] {
    return (
      column.results ??
      this.finish(column, this.tables.end, {
        earlier: undefined,
        skippedFor: undefined,
        results: [],
        states: undefined,
      })
    );
  }

  /** Runs what needs no input. In most grammars there is nothing to run, since the start has no empty rule under it. */
  begin(): Column {
    const column = newColumn(0);
    if (this.start !== undefined && this.tables.end.takes[this.start]) this.complete(column);
    return column;
  }

  /** The column after a token, unless no state takes it. `value` is what tests and postprocessors get. */
  scan(column: Column, lookahead: Lookahead, value: unknown): Column | undefined {
    const again = column.results && {
      earlier: valuesOf(column.completed),
      skippedFor: undefined,
      results: [],
      states: undefined,
    };
    let scanned = this.process(column, lookahead, again);
    if (lookahead.needsTests) scanned = this.passingTests(scanned, lookahead, value);
    return scanned && newColumn(column.index + 1, scanned, value);
  }

  /** Every state that nearley has in a column, in its order. `refused` is the token that `scan` has just refused. */
  allStates(column: Column, refused: Lookahead | undefined): State[] {
    const states: State[] = [];
    const everything: Lookahead = { takes: this.tables.end.takes.map(() => MAYBE), predictions: [], needsTests: true };
    const earlier = column.results ? valuesOf(column.completed) : refused && valuesOf(this.completed);
    this.finish(column, everything, { earlier, skippedFor: column.results ? undefined : refused, results: [], states });
    return states;
  }

  private finish(column: Column, lookahead: Lookahead, full: FullPass): unknown[] {
    this.process(column, lookahead, full);
    column.completed = this.completed;
    return (column.results = full.results);
  }

  /** Gives the states that wait for a terminal which the token may match, newest first. */
  private process(column: Column, lookahead: Lookahead, full: FullPass | undefined): State | undefined {
    const { goals, rules } = this;
    const { takes, predictions } = lookahead;
    const { index } = column;
    const pass = ++this.passes;
    let head: State | undefined;
    let tail: State | undefined;
    let scannable: State | undefined;
    let count = 0;
    let mostStates = this.crowd;
    let completed: State | undefined;

    // Each turn of the loop first adds states: those of a new goal, or those that move past a symbol with `value`.
    let predicted = index === 0 && this.start !== undefined ? newGoal(this.start, 0, pass) : undefined;
    let moving = column.scanned;
    let value = column.token;
    /** While a late state moves past each empty match of its goal, those that are left. */
    let empties: unknown[] | undefined;
    for (;;) {
      if (predicted) {
        goals[predicted.name] = predicted;
        const items = predictions[predicted.name] ?? this.tables.predict(predicted.name, lookahead);
        for (let at = 0; at < items.length; at++, count++) {
          const state: State = { item: items[at]!, goal: predicted, previous: undefined, value: null, next: undefined };
          tail = head ? (tail!.next = state) : (head = state);
        }
        predicted = undefined;
      }
      while (moving) {
        if (empties) value = empties.pop();
        const { goal } = moving;
        const item = moving.item.next!;
        if (
          item.symbol === COMPLETE
            ? full || goal.pass === pass || isUseful(goal, lookahead, this.path)
            : takes[item.symbol]
        ) {
          const state: State = { item, goal, previous: moving, value, next: undefined };
          tail = head ? (tail!.next = state) : (head = state);
          count++;
        }
        if (!empties) moving = moving.next;
        else if (empties.length === 0) moving = empties = undefined;
      }
      if (count > mostStates) {
        mostStates = count + this.crowd;
        this.onCrowded(head, rules);
      }

      const state = head;
      if (!state) break;
      head = state.next;
      full?.states?.push(state);
      const { item, goal } = state;
      if (item.isTerminal) {
        state.next = scannable;
        scannable = state;
      } else if (item.symbol !== COMPLETE) {
        let wanted = goals[item.symbol];
        if (wanted === undefined || wanted.pass !== pass) predicted = wanted = newGoal(item.symbol, index, pass);
        state.next = wanted.waiting;
        wanted.waiting = state;
        if (wanted.empties) [moving, empties] = [state, wanted.empties.slice().reverse()];
      } else {
        const isEmpty = goal.pass === pass;
        if (full?.earlier && (!full.skippedFor || isEmpty || isUseful(goal, full.skippedFor, this.path))) {
          value = full.earlier.pop();
        } else {
          const rule = rules[item.rule]!;
          const children = childrenOf(state);
          value = rule.postprocess ? rule.postprocess(children, goal.position, REJECT) : children;
        }
        state.value = value;
        state.next = completed;
        completed = state;
        if (value === REJECT) continue;
        moving = goal.waiting;
        if (isEmpty) (goal.empties ??= []).push(value);
        if (full && goal.position === 0 && goal.name === this.start) full.results.push(value);
      }
    }
    this.work += count;
    this.completed = completed;
    return scannable;
  }

  private passingTests(states: State | undefined, { takes }: Lookahead, value: unknown): State | undefined {
    let first: State | undefined;
    let last: State | undefined;
    for (let state = states; state; state = state.next) {
      const { rule, dot, symbol } = state.item;
      if (takes[symbol] === MAYBE && !(this.rules[rule]!.symbols[dot] as RegExp).test(value as string)) continue;
      last = last ? (last.next = state) : (first = state);
    }
    if (last) last.next = undefined;
    return first;
  }
}
