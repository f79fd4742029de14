import { expect, test } from "vitest";
import { inlineHelpers, inlineRenamings } from "../../../src/passes/ll/inline-helpers.js";
import { apply } from "../apply.js";

/** Runs inlineHelpers as if an earlier pass had made every name but S. */
function inlineAllButS(grammar) {
  const definitions = new Map([["S", grammar.source.definitions.get("S")]]);
  return inlineHelpers({ ...grammar, source: { ...grammar.source, definitions } });
}

test("inlines the helpers that are used once", () => {
  const before = { S: "H | x K", H: "a | b", K: "c d" };
  const after = { S: "a | b | x c d" };
  expect(apply(inlineAllButS, before)).toEqual(after);
});

test("keeps a helper that is used twice", () => {
  const before = { S: "K x K", K: "c d" };
  expect(apply(inlineAllButS, before)).toEqual(before);
});

test("keeps the names of the source", () => {
  const before = { S: "x K", K: "c d" };
  expect(apply(inlineHelpers, before)).toEqual(before);
});

test("inlines a nullable name whose only rule is a unit rule", () => {
  const before = { S: "a L", L: "R", R: "b R | ε" };
  const after = { S: "a R", R: "b R | ε" };
  expect(apply(inlineRenamings, before)).toEqual(after);
});
