import { expect, test } from "vitest";
import { mergeDuplicates } from "../../../src/passes/shared/merge-duplicates.js";
import { apply, withResults, withWeights } from "../apply.js";

test("merges equal rules", () => {
  const before = { S: "a | b | a" };
  const after = { S: "a | b" };
  expect(apply(mergeDuplicates, before)).toEqual(after);
});

test("adds their weights", () => {
  const before = { S: "a | a" };
  const after = { S: "a [0.75]" };
  expect(apply(withWeights([0.25, 0.5], mergeDuplicates), before)).toEqual(after);
});

test("keeps them if each is a result", () => {
  const before = { S: "a | a" };
  expect(apply(withResults(mergeDuplicates), before)).toEqual(before);
});
