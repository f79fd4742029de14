import type { Rule } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { areInputs, type Plan } from "../../../recipes/plan.js";

/** Whether a rule needs no postprocessor, because its value is the array of its children. */
export function givesChildren({ steps, result }: Plan, rule: Rule): boolean {
  return steps.length === 0 && result.kind === "array" && areInputs(result.items, rule.symbols.length);
}

/** The source rule whose action serves as this rule's postprocessor just as it is, if there is one. */
export function directOrigin({ steps, result }: Plan, rule: Rule, origins: readonly Origin[]): Origin | undefined {
  const [step] = steps;
  if (steps.length !== 1 || step?.kind !== "apply" || result.kind !== "step") return undefined;
  if (!areInputs(step.inputs, rule.symbols.length) || (step.position && step.position.kind !== "context"))
    return undefined;
  const origin = origins[step.origin]!;
  const looksTheSame =
    rule.name === origin.name && rule.symbols.every((symbol, index) => symbol === origin.symbols[index]);
  return looksTheSame || !origin.action?.seesRule ? origin : undefined;
}
