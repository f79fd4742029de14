import { expect, test } from "vitest";
import { rescale } from "../../../src/passes/shared/rescale.js";
import { apply, withWeights } from "../apply.js";

const rescaleA = (grammar) => rescale(grammar, new Map([["A", 0.25]]));

test("moves a name's total weight to its uses", () => {
  const before = { S: "x A", A: "a" };
  const after = { S: "x A [0.25]", A: "a [1]" };
  expect(apply(withWeights([1, 0.25], rescaleA), before)).toEqual(after);
});
