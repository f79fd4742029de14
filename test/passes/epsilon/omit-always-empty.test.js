import { expect, test } from "vitest";
import { omitAlwaysEmpty } from "../../../src/passes/epsilon/omit-always-empty.js";
import { apply } from "../apply.js";

test("leaves out the names that match only the empty string", () => {
  const before = { S: "a E B", E: "F F", F: "ε", B: "b | ε" };
  const after = { S: "a B", B: "b | ε" };
  expect(apply(omitAlwaysEmpty, before)).toEqual(after);
});

test("a start that is always empty keeps one empty rule", () => {
  const before = { S: "E E", E: "ε" };
  const after = { S: "ε" };
  expect(apply(omitAlwaysEmpty, before)).toEqual(after);
});
