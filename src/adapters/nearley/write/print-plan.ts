/** Prints plans as JavaScript functions. This is the text's counterpart of recipes/run.ts. */
import type { Origin } from "../../../grammar/origin.js";
import { areInputs, type Plan, type Step, type Value } from "../../../recipes/plan.js";

export interface PlanContext {
  readonly prefix: string;
  /** `: any` in TypeScript, and else nothing. */
  readonly any: string;
  readonly origins: readonly Origin[];
  /** The name of the function that applies a source rule. */
  readonly actionName: (origin: Origin) => string;
}

interface Scope {
  /** The name of the array of inputs, and its length where that is known and the array may be handed on. */
  readonly inputs: string;
  readonly count?: number;
  readonly context: (index: number) => string;
  readonly depth: number;
  /** Shared plans are generators, so that `run` can keep a stack of its own for them. */
  readonly yields?: boolean;
}

/** A nearley postprocessor for a rule with so many symbols. */
export function printPostprocessor(plan: Plan, count: number, context: PlanContext): string {
  const body = printBody(plan, { inputs: "d", count, context: () => "l", depth: 0 }, context);
  const parameters = ["d", "l", "r"].slice(0, /\br\b/.test(body) ? 3 : /\bl\b/.test(body) ? 2 : 1);
  return `(${parameters.map((name) => name + context.any).join(", ")}) => ${body}`;
}

/** The declarations that the shared plans need, if there are any. */
export function printShared(plans: readonly Plan[], context: PlanContext): string[] {
  if (plans.length === 0) return [];
  const { prefix, any } = context;
  const scope: Scope = { inputs: "d", context: (index) => `c[${index}]`, depth: 0, yields: true };
  const generators = plans.map(
    (plan, index) =>
      `function* ${prefix}plan${index}(d${any}, c${any}, r${any})${any} ${printBody(plan, scope, context)}`,
  );
  const run = `function ${prefix}run(call${any}, r${any})${any} {
  const stack${any} = [];
  for (let value${any}, top${any}; ; top = stack[stack.length - 1]) {
    if (call) {
      const [plan, d, c] = call;
      const empties${any} = (top && top.empties) || (d.length ? undefined : new globalThis.Map());
      if (!d.length && empties.has(plan)) value = empties.get(plan);
      else stack.push({ steps: plan(d, c, r), empty: !d.length && plan, empties });
      call = undefined;
      continue;
    }
    const next = top.steps.next(value);
    if (!next.done) {
      call = next.value;
      continue;
    }
    value = next.value;
    if (top.empty) top.empties.set(top.empty, value);
    if (value === r || (stack.pop(), !stack.length)) return value;
  }
}`;
  return [run, ...generators];
}

function printBody({ steps, result }: Plan, scope: Scope, context: PlanContext): string {
  const { prefix, any, origins, actionName } = context;
  const variable = (index: number): string => `v${scope.depth || ""}${scope.depth ? "_" : ""}${index}`;
  const list = (values: readonly Value[]): string =>
    scope.count !== undefined && scope.count > 0 && areInputs(values, scope.count)
      ? scope.inputs
      : `[${values.map(print).join(", ")}]`;
  const print = (value: Value): string => {
    switch (value.kind) {
      case "input":
        return `${scope.inputs}[${value.index}]`;
      case "context":
        return scope.context(value.index);
      case "step":
        return variable(value.index);
      case "null":
        return "null";
      case "array":
        return list(value.items);
      case "part":
        return `${print(value.of)}[${value.index}]`;
      case "shift":
        return `${print(value.from)} + ${value.by}`;
      case "closure": {
        const inner = {
          inputs: `h${scope.depth || ""}`,
          context: (index: number) => print(value.context[index]!),
          depth: scope.depth + 1,
        };
        return `((${inner.inputs}${any}) => ${printBody(value.plan, inner, context)})`;
      }
    }
  };
  const call = (step: Step): { text: string; mayReject: boolean } => {
    if (step.kind === "resume") {
      // A closure reads only its holes, so more values after them do no harm.
      const holes = areInputs(step.inputs, step.inputs.length) ? scope.inputs : list(step.inputs);
      return { text: `${print(step.closure)}(${holes})`, mayReject: true };
    }
    if (step.kind === "shared") {
      const request = `[${prefix}plan${step.plan}, ${list(step.inputs)}, [${step.context.map(print).join(", ")}]]`;
      return { text: scope.yields ? `yield ${request}` : `${prefix}run(${request}, r)`, mayReject: !scope.yields };
    }
    const origin = origins[step.origin]!;
    const rest = step.position ? `, ${print(step.position)}, r` : "";
    return { text: `${actionName(origin)}(${list(step.inputs)}${rest})`, mayReject: !origin.action?.builtin };
  };

  const endsInCall = result.kind === "step" && result.index === steps.length - 1;
  const statements = (endsInCall ? steps.slice(0, -1) : steps).map(call).map(({ text, mayReject }, index) => {
    return `const ${variable(index)}${any} = ${text}; ${mayReject ? `if (${variable(index)} === r) return r; ` : ""}`;
  });
  const last = endsInCall ? call(steps.at(-1)!).text : print(result);
  return statements.length > 0 || scope.yields ? `{ ${statements.join("")}return ${last}; }` : last;
}
