import { expect, test } from "vitest";
import { breakCycles } from "../../../src/passes/epsilon/break-cycles.js";
import { apply, withResults, withWeights } from "../apply.js";

test("gives one member all the rules that leave the cycle", () => {
  const before = { A: "B | a", B: "A | b" };
  const after = { A: "a | b", B: "A" };
  expect(apply(breakCycles, before)).toEqual(after);
});

test("drops a rule that derives only its own name", () => {
  const before = { A: "A | a" };
  const after = { A: "a" };
  expect(apply(breakCycles, before)).toEqual(after);
});

test("sums the weights of all the paths round the cycle", () => {
  const before = { A: "A | a" };
  const after = { A: "a [1]" };
  expect(apply(withWeights([0.5, 0.5], breakCycles), before)).toEqual(after);
});

test("keeps every path that repeats no name, if each is a result", () => {
  const before = { A: "B | a", B: "A | b" };
  const after = { A: "A_exit | B_1", B: "B_exit | A_1", A_exit: "a", B_exit: "b", A_1: "A_exit", B_1: "B_exit" };
  expect(apply(withResults(breakCycles), before)).toEqual(after);
});
