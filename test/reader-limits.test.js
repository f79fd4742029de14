// Inputs at and past the limits, on which a reader could overflow its stack or never finish.
import { formats, GrammarError, readGrammar, toJson, writeGrammar } from "denull";
import { describe, expect, test } from "vitest";
import { faultOf } from "./support/files.js";
import { jsonOf, read } from "./support/reading.js";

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

describe.each([
  ["json", undefined],
  ["bnf", (name, symbols) => `<${name}> ::= ${symbols.map((s) => (s[0] === "r" ? `<${s}>` : s)).join(" ")}`],
  ["ebnf", (name, symbols) => `${name} ::= ${symbols.join(" ")}`],
  ["iso-ebnf", (name, symbols) => `${name} = ${symbols.join(", ")};`],
  ["abnf", (name, symbols) => `${name} = ${symbols.join(" ")}`],
  ["yacc", (name, symbols) => `${name}: ${symbols.join(" ")};`],
  ["nltk", (name, symbols) => `${name} -> ${symbols.join(" ")}`],
  ["peggy", (name, symbols) => `${name} = (${symbols.join(" ")})`],
])("large grammars in %s", (format, line) => {
  test.each([
    ["50,000 rules", Array.from({ length: 50_000 }, (_, n) => [`r${n}`, '"1"', `r${(n + 1) % 50_000}`])],
    ["a rule of 150,000 symbols", [["r0", ...Array.from({ length: 150_000 }, (_, n) => (n % 2 ? '"1"' : "r0"))]]],
  ])("%s", (_, rules) => {
    const json = jsonOf(...rules.map((rule) => rule.map((symbol) => (symbol === '"1"' ? { literal: "1" } : symbol))));
    const text = line ? rules.map(([name, ...symbols]) => line(name, symbols)).join("\n") : JSON.stringify(json);
    const grammar = readGrammar(text, { format });
    expect(JSON.stringify(toJson(grammar)) === JSON.stringify(json)).toBe(true);
    if (format === "peggy" || rules.length > 1) return;
    expect(JSON.stringify(read(writeGrammar(grammar, format), format).json) === JSON.stringify(json)).toBe(true);
  });
});

test("long comments and code in Peggy are passed over", () => {
  const long = "x ".repeat(900_000);
  const { rules, codes } = read(`{{${long}}}\n{${long}}\na = "x" /*${long}*/ b {${long}} //${long}\nb = "y"`, "peggy");
  expect([rules, codes]).toEqual([["a: x b", "b: y"], ["actions-dropped"]]);
});

test("a file with more symbols than fit into memory is refused", () => {
  for (const format of ["abnf", "peggy"]) {
    expect(faultOf(() => read(`a = ${"a ".repeat(4_000_000)}`, format)).code).toBe("limit-exceeded");
  }
});

test("a difference is followed through a chain of 50,000 names", () => {
  const chain = Array.from({ length: 50_000 }, (_, n) => `r${n} ::= r${n + 1}`).join("\n");
  const { json } = read(`a ::= r0 - 'b'\n${chain}\nr50000 ::= [a-c]`, "ebnf");
  expect(json.rules[0].symbols).toEqual([{ pattern: "[ac]" }]);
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
