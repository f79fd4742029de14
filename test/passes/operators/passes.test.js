import { expect, test } from "vitest";
import { exposeLeftRecursion } from "../../../src/passes/operators/expose-left-recursion.js";
import { keepOperators, makeNonNullable } from "../../../src/passes/operators/make-non-nullable.js";
import { repeatLeftRecursion } from "../../../src/passes/operators/repeat-left-recursion.js";
import { runPasses } from "../../../src/passes/pass.js";
import { apply } from "../apply.js";

const inTurn =
  (...passes) =>
  (grammar, settings) =>
    runPasses([keepOperators, ...passes], grammar, settings);

test("makeNonNullable moves a name's epsilon to an option at each use", () => {
  expect(apply(inTurn(makeNonNullable), { S: "a B c", B: "b | ε" })).toEqual({
    S: "a B_opt c",
    B: "b",
    B_opt: "ε | B",
  });
});

test("exposeLeftRecursion splits a rule by its first symbol that matches something", () => {
  const after = apply(inTurn(makeNonNullable, exposeLeftRecursion), { S: "P S x | y", P: "p | ε" });
  expect(after).toEqual({ S: "P_opt_nonempty S x | S x | y", P: "p", P_opt_nonempty: "P" });
});

test("repeatLeftRecursion leaves a repeat", () => {
  expect(apply(inTurn(repeatLeftRecursion), { A: "A x | y" })).toEqual({ A: "y A_rest", A_rest: "x A_rest | ε" });
});
