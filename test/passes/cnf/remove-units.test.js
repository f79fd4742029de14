import { expect, test } from "vitest";
import { removeUnits } from "../../../src/passes/cnf/remove-units.js";
import { apply } from "../apply.js";

test("copies the rules that a unit rule leads to", () => {
  const before = { S: "x A", A: "a | B", B: "b" };
  const after = { S: "x A", A: "a | b" };
  expect(apply(removeUnits, before)).toEqual(after);
});

test("copies the use instead, if the rules are many", () => {
  const many = [..."bcdefghijklmn"].join(" | ");
  const before = { S: "x A", A: "a | B", B: many };
  const after = { S: "x A | x B", A: "a", B: many };
  expect(apply(removeUnits, before)).toEqual(after);
});
