const { expect, test } = require("@jest/globals");
const nearley = require("nearley");
const grammar = require("../src/settings.ne");

const parse = (text) => new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(text).results;

test("values and spaces are optional", () => {
  expect(parse("width = 80,quiet")).toEqual([{ width: 80, quiet: true }]);
});

test("no rule is empty", () => {
  expect(grammar.ParserRules.filter((rule) => rule.symbols.length === 0)).toEqual([]);
});
