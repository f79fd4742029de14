import { expect, test } from "vitest";
import { hideKeptRules, showKeptRules } from "../../../src/passes/epsilon/keep-empty.js";
import { removeEmptyRules } from "../../../src/passes/epsilon/remove-empty-rules.js";
import { runPasses } from "../../../src/passes/pass.js";
import { apply } from "../apply.js";

const keepingM = (grammar, settings) =>
  runPasses([hideKeptRules, removeEmptyRules, showKeptRules], { ...grammar, keptEmpty: new Set(["M"]) }, settings);

test("a kept name keeps its empty rule, and is not left out of other rules", () => {
  const before = { S: "a M B", M: "ε", B: "b | ε" };
  const after = { S: "a M B | a M", M: "ε", B: "b" };
  expect(apply(keepingM, before)).toEqual(after);
});
