import type { Plan, Value } from "./plan.js";

/** Gives a source rule's value, or `reject`. It has the shape of a nearley postprocessor. */
export type Apply = (children: unknown[], position: number | undefined, reject: unknown) => unknown;

export interface Program {
  readonly origins: readonly Apply[];
  readonly shared: readonly Plan[];
}

interface Closure {
  readonly plan: Plan;
  readonly context: readonly unknown[];
}

interface Frame extends Closure {
  readonly inputs: readonly unknown[];
  readonly steps: unknown[];
  readonly caller: Frame | undefined;
  /** Within one empty derivation, the values of its shared parts. Unshared, it can be exponentially large. */
  readonly empties: Map<Plan, unknown> | undefined;
}

/** Runs a plan, and stops at the first `reject`. It keeps its own stack, so no derivation is too deep. */
export function run(
  program: Program,
  plan: Plan,
  inputs: readonly unknown[],
  position: unknown,
  reject: unknown,
): unknown {
  let frame: Frame = { plan, context: [position], inputs, steps: [], caller: undefined, empties: undefined };
  for (;;) {
    const step = frame.plan.steps[frame.steps.length];
    if (!step) {
      const result = read(frame.plan.result, frame);
      if (!frame.caller) return result;
      if (frame.inputs.length === 0) frame.empties?.set(frame.plan, result);
      frame = frame.caller;
      frame.steps.push(result);
      continue;
    }
    const inputs = readAll(step.inputs, frame);
    if (step.kind === "apply") {
      const result = program.origins[step.origin]!(
        inputs,
        step.position && (read(step.position, frame) as number),
        reject,
      );
      if (result === reject) return reject;
      frame.steps.push(result);
    } else if (step.kind === "resume") {
      const { plan, context } = read(step.closure, frame) as Closure;
      frame = { plan, context, inputs, steps: [], caller: frame, empties: undefined };
    } else {
      const plan = program.shared[step.plan]!;
      const empties: Frame["empties"] = frame.empties ?? (inputs.length === 0 ? new Map() : undefined);
      if (inputs.length === 0 && empties?.has(plan)) frame.steps.push(empties.get(plan));
      else frame = { plan, context: readAll(step.context, frame), inputs, steps: [], caller: frame, empties };
    }
  }
}

function readAll(values: readonly Value[], frame: Frame): unknown[] {
  const results: unknown[] = [];
  for (const value of values) results.push(read(value, frame));
  return results;
}

function read(value: Value, frame: Frame): unknown {
  switch (value.kind) {
    case "input":
      return frame.inputs[value.index];
    case "context":
      return frame.context[value.index];
    case "step":
      return frame.steps[value.index];
    case "null":
      return null;
    case "array":
      return readAll(value.items, frame);
    case "part":
      return (read(value.of, frame) as unknown[])[value.index];
    case "shift":
      return (read(value.from, frame) as number) + value.by;
    case "closure":
      return { plan: value.plan, context: readAll(value.context, frame) } satisfies Closure;
  }
}
