import { expect, test } from "vitest";
import { fuseNullable } from "../../../src/passes/ll/fuse-nullable.js";
import { apply } from "../apply.js";

test("fuses a symbol with the nullable one after it", () => {
  const before = { S: "A R z", A: "a", R: "r | ε" };
  const after = { S: "A_1 z", A_1: "R_1", R_1: "a R | a", R: "r" };
  expect(apply(fuseNullable, before)).toEqual(after);
});

test("leaves a grammar without nullable names alone", () => {
  const before = { S: "a S | b" };
  expect(apply(fuseNullable, before)).toEqual(before);
});
