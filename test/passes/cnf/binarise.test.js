import { expect, test } from "vitest";
import { binarise } from "../../../src/passes/cnf/binarise.js";
import { apply } from "../apply.js";

test("cuts a rule down to two symbols", () => {
  const before = { S: "a b c d" };
  const after = { S: "a S_2", S_2: "b S_1", S_1: "c d" };
  expect(apply(binarise, before)).toEqual(after);
});

test("rules that end alike share a helper", () => {
  const before = { S: "a c d | b c d" };
  const after = { S: "a S_1 | b S_1", S_1: "c d" };
  expect(apply(binarise, before)).toEqual(after);
});
