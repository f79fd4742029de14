import { expect, test } from "vitest";
import { removeEmptyRules } from "../../../src/passes/epsilon/remove-empty-rules.js";
import { apply, withResults, withWeights } from "../apply.js";

test("writes each rule with and without its nullable symbols", () => {
  const before = { S: "A z A", A: "a | ε" };
  const after = { S: "A z A | A z | z A | z", A: "a" };
  expect(apply(removeEmptyRules, before)).toEqual(after);
});

test("keeps the start's empty rule", () => {
  const before = { S: "A B", A: "a | ε", B: "b | ε" };
  const after = { S: "A B | A | B | ε", A: "a", B: "b" };
  expect(apply(removeEmptyRules, before)).toEqual(after);
});

test("drops the start's empty rule with dropEmpty", () => {
  const before = { S: "a | ε" };
  const after = { S: "a" };
  expect(apply(removeEmptyRules, before, { dropEmpty: true })).toEqual(after);
});

test("keeps each string's weight", () => {
  const before = { S: "A z", A: "a | ε" };
  const after = { S: "A z [0.75] | z [0.25]", A: "a [1]" };
  expect(apply(withWeights([1, 0.75, 0.25], removeEmptyRules), before)).toEqual(after);
});

test("writes a rule for each way, if each is a result", () => {
  const before = { S: "A z", A: "a | ε | ε" };
  const after = { S: "A z | z | z", A: "a" };
  expect(apply(withResults(removeEmptyRules), before)).toEqual(after);
});
