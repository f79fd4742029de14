import { expect, test } from "vitest";
import { cutLongRules } from "../../../src/passes/epsilon/cut-long-rules.js";
import { apply } from "../apply.js";

test("moves nullable symbols into helpers with a neighbour", () => {
  const before = { S: "a B c D e F", B: "b | ε", D: "d | ε", F: "f | ε" };
  const after = { S: "a B c S_2", S_2: "D S_1", S_1: "e F", B: "b | ε", D: "d | ε", F: "f | ε" };
  expect(apply(cutLongRules, before)).toEqual(after);
});

test("leaves a short rule whole", () => {
  const before = { S: "A z A", A: "a | ε" };
  expect(apply(cutLongRules, before)).toEqual(before);
});
