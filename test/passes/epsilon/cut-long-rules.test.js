import { expect, test } from "vitest";
import { cutLongRules } from "../../../src/passes/epsilon/cut-long-rules.js";
import { apply } from "../apply.js";

const LONG = { S: "a B c D e F", B: "b | ε", D: "d | ε", F: "f | ε" };
const MANY_MORE = { Z: Array(300).fill("z").join(" ") };

test("moves nullable symbols into helpers with a neighbour", () => {
  const after = { ...LONG, S: "a B c S_2", S_2: "D S_1", S_1: "e F", ...MANY_MORE };
  expect(apply(cutLongRules, { ...LONG, ...MANY_MORE })).toEqual(after);
});

test("leaves a short rule whole", () => {
  const before = { S: "A z A", A: "a | ε", ...MANY_MORE };
  expect(apply(cutLongRules, before)).toEqual(before);
});

test("leaves the rules of a small grammar whole, as the textbook does", () => {
  expect(apply(cutLongRules, LONG)).toEqual(LONG);
});
