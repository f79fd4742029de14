// Inputs at and past the limits, on which a reader could overflow its stack or never finish.
import { formats, GrammarError, readGrammar } from "denull";
import { describe, expect, test } from "vitest";
import { faultOf } from "../support/files.js";
import { read } from "../support/reading.js";

const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);

describe.each([
  ["bnf", (body) => `deep ::= "y" ${body}`, ["()", "[]", "{}"]],
  ["ebnf", (body) => `deep ::= ${body}`, ["()"]],
  ["iso-ebnf", (body) => `deep = ${body};`, ["()", "[]", "{}"]],
  ["abnf", (body) => `deep = ${body}`, ["()", "[]"]],
  ["peggy", (body) => `deep = "y" ${body}`, ["()", "{}"]],
  ["yacc", (body) => `%%\ndeep: ${body};`, ["{}"]],
  ["nearley", (body) => `deep -> ${body}`, ["()"]],
])("nesting in %s", (format, rule, pairs) => {
  test.each(pairs)("%s", ([open, close]) => {
    expect(read(rule(nested(open, '"x"', close, 200)), format).json.start).toBe("deep");
    for (const text of [nested(open, '"x"', close, 100_000), open.repeat(100_000), nested(open, '"x"', close, 201)]) {
      const { code, message } = faultOf(() => read(rule(text), format));
      expect([code, message]).toEqual(["limit-exceeded", expect.stringMatching(/`deep`.*nesting.*200/)]);
    }
  });
});

test("JSON has the same limit, and NLTK has no brackets that nest", () => {
  expect(faultOf(() => read(nested("[", "", "]", 100_000), "json")).message).toMatch(/nesting/);
  expect(faultOf(() => read(`S -> ${nested("[", "1", "]", 100_000)}`, "nltk"))).toMatchObject({ line: 1, column: 6 });
});

test("every level may have every operator", () => {
  const text = `a ::= ${nested("('y' | 'z' ", "'x'", ")* - 'w'", 200)}`;
  expect(read(text, "ebnf").codes).toEqual(["exception-dropped"]);
  expect(read(`a = ${nested("(", "'x'", ')|1..2, ","|', 200)}`, "peggy").json.rules.length).toBeLessThan(1000);
});

test.each([
  ["ebnf", `deep ::= 'x'${"?".repeat(100_000)}`],
  ["ebnf", `deep ::= [a-z]${" - 'x'".repeat(100_000)}`],
  ["bnf", `deep ::= 'x'${"*".repeat(100_000)}`],
  ["iso-ebnf", `deep = 'x'${"+".repeat(100_000)};`],
])("a run of operators in %s counts as nesting", (format, text) => {
  expect(faultOf(() => read(text, format)).message).toMatch(/`deep`.*nesting/);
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

describe.each([...formats.filter(({ canRead }) => canRead).map(({ name }) => name), undefined])(
  "runs in %s",
  (format) => {
    const HEADS = { yacc: "%%\na: ", nltk: "a -> ", nearley: "a -> ", bnf: "a ::= ", ebnf: "a ::= ", json: '{ "a": ' };
    const RUNS = [
      ..." \n\t\"'“<[?;.-|\\a1=#",
      "a ",
      "a\n",
      "/*",
      "(*",
      "(* *)",
      "<a ",
      "a-",
      " \n",
      "a ;",
      "a=",
      '"\\',
    ];

    test.each(RUNS)("of %j end in a grammar or an error", (unit) => {
      for (const text of [(HEADS[format] ?? "a = ") + unit.repeat(20_000), `${unit.repeat(20_000)}!`]) {
        let outcome;
        try {
          outcome = readGrammar(text, { format }).start;
        } catch (error) {
          outcome = error;
        }
        if (typeof outcome !== "string") expect(outcome).toBeInstanceOf(GrammarError);
      }
    });
  },
);
