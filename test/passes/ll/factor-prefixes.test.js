import { expect, test } from "vitest";
import { factorPrefixes } from "../../../src/passes/ll/factor-prefixes.js";
import { apply } from "../apply.js";

test("moves what follows a common prefix into a helper", () => {
  const before = { S: "a b c | a b d | e" };
  const after = { S: "a b S_1 | e", S_1: "c | d" };
  expect(apply(factorPrefixes, before)).toEqual(after);
});

test("factors the helper's rules too", () => {
  const before = { S: "a | a b c | a b d" };
  const after = { S: "a S_1", S_1: "ε | b S_2", S_2: "c | d" };
  expect(apply(factorPrefixes, before)).toEqual(after);
});
