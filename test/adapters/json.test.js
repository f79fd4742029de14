import { defineGrammar, fromJson, readGrammar, toJson, writeGrammar } from "denull";
import { describe, expect, test } from "vitest";
import { faultOf, readCase } from "../support/files.js";
import { jsonOf, read } from "../support/reading.js";

describe("the JSON form", () => {
  const stored = readCase("samples/version-1.json");
  const call = [{ token: "identifier" }, { literal: "(" }, "digit", { literal: ")" }];
  const meaning = {
    version: 1,
    start: "call",
    rules: [
      { name: "digit", symbols: [{ pattern: "[0-9]" }], weight: 0.75 },
      { name: "digit", symbols: [{ pattern: "[😀-😎]", flags: "u" }], weight: 0.25 },
      { name: "call", symbols: call, weight: 0.5 },
      { name: "call", symbols: [{ literal: "nil", ignoreCase: true }], weight: 0.25 },
      { name: "call", symbols: [], weight: 0.25 },
    ],
  };

  test("a stored file of version 1 is read, without the keys that are not known", () => {
    expect(read(stored).json).toStrictEqual(meaning);
    expect(toJson(fromJson(JSON.parse(stored)))).toStrictEqual(meaning);
    expect(JSON.parse(writeGrammar(readGrammar(stored), "json"))).toStrictEqual(meaning);
  });

  test("a grammar shares nothing with the objects that go in and come out", () => {
    const json = jsonOf(["a", { literal: "x" }]);
    const grammar = fromJson(json);
    json.rules[0].symbols[0].literal = "changed";
    toJson(grammar).rules[0].symbols[0].literal = "changed";
    expect(toJson(grammar)).toStrictEqual(jsonOf(["a", { literal: "x" }]));
  });

  const withRule = (rule) => `{ "version": 1, "start": "a", "rules": [\n${rule}\n] }`;
  const withSymbol = (symbol) => withRule(`{ "name": "a", "symbols": [\n${symbol}] }`);

  test.each([
    ['{ "version": 2, "start": "a", "rules": [] }', "invalid-json 1:14", /version must be 1/],
    ['{ "version": 1, "rules": [] }', "invalid-json 1:1", /start must be a name/],
    ["[]", "invalid-json 1:1", /must be an object/],
    [withRule(""), "empty-grammar 1:40", /no rules/],
    [withRule("7"), "invalid-json 2:1", /rules\[0\] must be an object/],
    [withRule('{ "name": "b", "symbols": [] }'), "unknown-start 1:26", /`a` has no rule/],
    [withRule('{ "name": "a", "symbols": [], "weight": -1 }'), "invalid-json 2:41", /weight/],
    [
      withRule('{ "name": "a", "symbols": [], "weight": 1 },\n{ "name": "a", "symbols": [] }'),
      "invalid-json 3:1",
      /weight/,
    ],
    [withRule('{ "name": "a", "symbols": [] },'), "syntax-error 3:1", /unexpected `\]`/],
    [withRule('{ "name": "a\\q", "symbols": [] }'), "syntax-error 2:11", /JSON value/],
    [withSymbol('{ "literal": "" }'), "invalid-json 3:1", /rules\[0\].symbols\[0\].*not empty/],
    [withSymbol('{ "literal": "a", "token": "b" }'), "invalid-json 3:1", /one of literal, token and pattern/],
    [withSymbol('{ "pattern": "[a-z]+" }'), "invalid-json 3:1", /one character/],
    [withSymbol('{ "pattern": "[z-a]" }'), "invalid-json 3:1", /valid regular expression/],
    [withSymbol('{ "pattern": "a", "flags": "g" }'), "invalid-json 3:1", /one character/],
    [withSymbol('{ "pattern": "😀" }'), "invalid-json 3:1", /one character/],
  ])("refuses %j", (text, place, message) => {
    const fault = faultOf(() => read(text, "json"));
    expect(`${fault.code} ${fault.line}:${fault.column}`).toBe(place);
    expect(fault.message).toMatch(message);
  });

  test.each([null, "{}", { version: 1, start: "a", rules: new Array(1) }])("fromJson refuses %j", (value) => {
    expect(faultOf(() => fromJson(value)).code).toBe("invalid-json");
  });
});

describe("defineGrammar", () => {
  test("the first key is the start, and an empty alternative is epsilon", () => {
    const expected = jsonOf(["B", "A", { token: "z" }, "A"], ["A", { token: "a" }], ["A"]);
    expect(toJson(defineGrammar({ B: "A z A", A: "a |" }))).toEqual(expected);
  });

  test("quoted text and punctuation are literals", () => {
    const literals = ["|", "a b", "(", "<="].map((literal) => ({ literal }));
    const expected = jsonOf(["E'", ...literals, "E'", "E'", { token: "constructor" }], ["E'"], ["E'"]);
    expect(toJson(defineGrammar({ "E'": `'|' "a b" ( <= E' <E'> constructor|ε|""` }))).toEqual(expected);
  });

  test("a key is never epsilon, and one with spaces stands in angle brackets", () => {
    const expected = jsonOf(["S", "eps", "long name"], ["eps", { token: "x" }], ["long name"]);
    expect(toJson(defineGrammar({ S: "eps <long name>", eps: "x", "<long name>": "" }))).toEqual(expected);
  });

  test.each([
    [{}, "empty-grammar"],
    [{ S: ["a"] }, "invalid-option"],
    ["S -> a", "invalid-option"],
    [null, "invalid-option"],
  ])("refuses %j", (definitions, code) => expect(faultOf(() => defineGrammar(definitions)).code).toBe(code));
});
