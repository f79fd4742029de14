// Inputs at and past the limits.
import { expect, test } from "vitest";
import { faultOf } from "../support/files.js";
import { read } from "../support/reading.js";
import { nested, testRepetitiveInputs } from "./repetitive-inputs.js";

// test/interop/large-files.test.js runs the same tests at a length of 100,000.
testRepetitiveInputs(2000);

test("every level may have every operator", () => {
  const text = `a ::= ${nested("('y' | 'z' ", "'x'", ")* - 'w'", 200)}`;
  expect(read(text, "ebnf").codes).toEqual(["exception-dropped"]);
  expect(read(`a = ${nested("(", "'x'", ')|1..2, ","|', 200)}`, "peggy").json.rules.length).toBeLessThan(1000);
});

test.each([
  ["abnf", 'many = 1*4000000000"x"', /`many`.*repeat count.*10,000/],
  ["abnf", `many = 1*${"9".repeat(400)}"x"`, /`many`.*repeat count/],
  ["iso-ebnf", 'many = 4000000000 * "x";', /`many`.*repeat count/],
  ["peggy", 'many = "x"|4000000000|', /`many`.*repeat count/],
  ["abnf", `many = ${'10000"x" '.repeat(200)}`, /`many`.*expansion/],
])("a count in %s names its limit and its rule", (format, text, message) => {
  expect(faultOf(() => read(text, format))).toMatchObject({ code: "limit-exceeded", line: 1, message });
});
