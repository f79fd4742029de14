// Files near the limits, which take each reader seconds.
import { readGrammar, toJson, writeGrammar } from "denull";
import { describe, expect, test } from "vitest";
import { testRepetitiveInputs } from "../notation/repetitive-inputs.js";
import { faultOf } from "../support/files.js";
import { jsonOf, read } from "../support/reading.js";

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

testRepetitiveInputs(100_000);
