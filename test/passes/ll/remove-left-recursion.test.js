import { expect, test } from "vitest";
import { removeLeftRecursion } from "../../../src/passes/ll/remove-left-recursion.js";
import { apply } from "../apply.js";

test("turns left recursion into right recursion", () => {
  const before = { E: "E plus t | t" };
  const after = { E: "t E_rest", E_rest: "plus t E_rest | ε" };
  expect(apply(removeLeftRecursion, before)).toEqual(after);
});

test("follows the recursion through other names", () => {
  const before = { A: "B a | x", B: "A b | y" };
  const after = { A: "x A_rest | y A_after_B", A_rest: "b A_after_B | ε", A_after_B: "a A_rest" };
  expect(apply(removeLeftRecursion, before)).toEqual(after);
});
