import { expect, test } from "vitest";
import { isolateNullableStarts, isolateStarts } from "../../../src/passes/shared/isolate-starts.js";
import { apply } from "../apply.js";

test("takes a nullable start off the right sides", () => {
  const before = { S: "a S b | ε" };
  const after = { S: "S_nonempty", S_nonempty: "a S_nonempty b | ε" };
  expect(apply(isolateNullableStarts, before)).toEqual(after);
});

test("leaves a start that is not nullable alone", () => {
  const before = { S: "a S | b" };
  expect(apply(isolateNullableStarts, before)).toEqual(before);
});

test("isolateStarts takes any start off the right sides", () => {
  const before = { S: "a S | b" };
  const after = { S: "S_inner", S_inner: "a S_inner | b" };
  expect(apply(isolateStarts, before)).toEqual(after);
});
