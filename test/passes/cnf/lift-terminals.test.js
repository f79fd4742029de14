import { expect, test } from "vitest";
import { liftTerminals } from "../../../src/passes/cnf/lift-terminals.js";
import { apply } from "../apply.js";

test("gives each terminal in a longer rule one helper", () => {
  const before = { S: "a B | B a", B: "b" };
  const after = { S: "T_a B | B T_a", B: "b", T_a: "a" };
  expect(apply(liftTerminals, before)).toEqual(after);
});
