import { expect, test } from "vitest";
import { shortenClusters } from "../../../src/passes/shared/shorten-clusters.js";
import { apply } from "../apply.js";

test("joins more than 16 nullable symbols in pairs", () => {
  const before = { S: `x${" A B".repeat(9)}`, A: "a | ε", B: "b | ε" };
  const after = { S: `x${" S_1".repeat(9)}`, S_1: "A B", A: "a | ε", B: "b | ε" };
  expect(apply(shortenClusters, before)).toEqual(after);
});

test("leaves a short cluster alone", () => {
  const before = { S: "x A A A", A: "a | ε" };
  expect(apply(shortenClusters, before)).toEqual(before);
});
