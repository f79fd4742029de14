// Deeply nested and repetitive inputs, on which a reader could overflow its stack or never finish.
import { formats, GrammarError, readGrammar } from "denull";
import { describe, expect, test } from "vitest";
import { faultOf } from "../support/files.js";
import { read } from "../support/reading.js";

export const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);

/** Declares the tests. `length` is how often a bracket or an operator repeats, and must be at least 1,000. */
export function testRepetitiveInputs(length) {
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
      for (const text of [nested(open, '"x"', close, length), open.repeat(length), nested(open, '"x"', close, 201)]) {
        const { code, message } = faultOf(() => read(rule(text), format));
        expect([code, message]).toEqual(["limit-exceeded", expect.stringMatching(/`deep`.*nesting.*200/)]);
      }
    });
  });

  test("JSON has the same limit, and NLTK has no brackets that nest", () => {
    expect(faultOf(() => read(nested("[", "", "]", length), "json")).message).toMatch(/nesting/);
    expect(faultOf(() => read(`S -> ${nested("[", "1", "]", length)}`, "nltk"))).toMatchObject({ line: 1, column: 6 });
  });

  test.each([
    ["ebnf", `deep ::= 'x'${"?".repeat(length)}`],
    ["ebnf", `deep ::= [a-z]${" - 'x'".repeat(length)}`],
    ["bnf", `deep ::= 'x'${"*".repeat(length)}`],
    ["iso-ebnf", `deep = 'x'${"+".repeat(length)};`],
  ])("a row of operators in %s counts as nesting", (format, text) => {
    expect(faultOf(() => read(text, format)).message).toMatch(/`deep`.*nesting/);
  });

  describe.each([...formats.filter(({ canRead }) => canRead).map(({ name }) => name), undefined])(
    "repetitions in %s",
    (format) => {
      const HEADS = {
        yacc: "%%\na: ",
        nltk: "a -> ",
        nearley: "a -> ",
        bnf: "a ::= ",
        ebnf: "a ::= ",
        json: '{ "a": ',
      };
      const UNITS = [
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

      test.each(UNITS)("of %j end in a grammar or an error", (unit) => {
        for (const text of [(HEADS[format] ?? "a = ") + unit.repeat(length / 5), `${unit.repeat(length / 5)}!`]) {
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
}
