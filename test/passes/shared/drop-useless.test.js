import { expect, test } from "vitest";
import { dropUnproductive, dropUnreachable } from "../../../src/passes/shared/drop-useless.js";
import { apply } from "../apply.js";

test("drops the rules that can never match", () => {
  const before = { S: "a | B", B: "B b" };
  const after = { S: "a" };
  expect(apply(dropUnproductive, before)).toEqual(after);
});

test("drops the rules that the start does not reach", () => {
  const before = { S: "a", B: "b S" };
  const after = { S: "a" };
  expect(apply(dropUnreachable, before)).toEqual(after);
});
