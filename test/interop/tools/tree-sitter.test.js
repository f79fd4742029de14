// tree-sitter's generator refuses the inputs and takes the outputs, and its runtime parses with them.
import { toNonNullable } from "denull";
import { transformTreeSitter } from "denull/tree-sitter";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { casePath, readCase, root, scratch } from "../../support/files.js";
import { write } from "../../support/reading.js";
import { awkwardCases, CASES, convert, randomCases } from "./judges/cases.js";
import { generate, grammarAt, grammarOf, parse, withConflicts } from "./judges/tree-sitter.js";

const refusalOf = (name) => `The rule \`${name}\` matches the empty string.`;
const spaced = (texts) => texts.map((text) => [text].flat().join(" "));

/** Without the warning `open-choice`, the generator has to take the text as it is. */
function expectLanguage(text, isOpen, texts, accepted) {
  const trees = parse(isOpen ? withConflicts(grammarOf(text)) : grammarOf(text), texts);
  expect(
    texts.filter((_, at) => trees[at]),
    text,
  ).toEqual(accepted);
}

describe("the grammar.js writer", () => {
  test("the generator refuses an unchanged grammar, and takes the non-nullable one", () => {
    const grammarWith = (...flags) =>
      grammarOf(convert(casePath("operators/call.ebnf"), "--to", "tree-sitter", ...flags));
    expect(generate(grammarWith("--form", "unchanged")).error).toMatch(/^The rule `\w+` matches the empty string\./);
    expect(parse(grammarWith(), ["f()", "f(a,bc)"])).toEqual(["(call (name))", "(call (name) (args (name) (name)))"]);
  });

  test.each(CASES)("the parser judges the texts of %s rightly", (_, { path, texts, accepted }) => {
    expectLanguage(convert(path, "--to", "tree-sitter"), true, spaced(texts), spaced(accepted));
  });

  test.each([
    ...randomCases(24).map((each, at) => [`with operators, ${at}`, each]),
    ...awkwardCases(16).map((each, at) => [`with awkward names and terminals, ${at}`, each]),
  ])("the parser agrees on a random grammar %s", (_, { grammar, texts, accepted }) => {
    const { text, codes } = write(toNonNullable(grammar, { onWarning() {} }), "tree-sitter");
    expectLanguage(text, codes.includes("open-choice"), texts, accepted);
  });
});

describe("transformTreeSitter", () => {
  /** This version of the generator is older than fields, which do not change what is parsed. */
  const withoutFields = (grammar) =>
    JSON.parse(JSON.stringify(grammar, (_, value) => (value?.type === "FIELD" ? value.content : value)));

  test("the generator refuses a grammar.json, and takes it transformed", () => {
    const grammar = JSON.parse(readCase("operators/block.tree-sitter.json"));
    expect(generate(withoutFields(grammar)).error).toContain(refusalOf("items"));
    expect(parse(withoutFields(transformTreeSitter(grammar)), ["{}", "{ a bc }", "{ a"])).toEqual([
      "(block)",
      "(block (items (word) (word)))",
      "",
    ]);
  });

  test("aliases, precedence, extras and inlined rules go on working", () => {
    const grammar = grammarOf(`module.exports = grammar({
      name: "sums",
      extras: ($) => [" ", $.comment],
      inline: ($) => [$._end],
      rules: {
        line: ($) => seq(alias($.signs, $.prefix), $._sum, $._end),
        signs: () => repeat("-"),
        _end: () => optional(";"),
        _sum: ($) => choice($.add, $.multiply, $.number),
        add: ($) => prec.left(1, seq($._sum, "+", $._sum)),
        multiply: ($) => prec.left(2, seq($._sum, "*", $.marks, $._sum)),
        marks: () => repeat("!"),
        number: () => token(seq(/[0-9]/, repeat(/[0-9]/))),
        comment: () => /#[a-z]*/,
      },
    });`);
    expect(generate(grammar).error).toContain(refusalOf("signs"));
    expect(parse(transformTreeSitter(grammar), ["--1*2+34;", "1 + #c 2*!3"])).toEqual([
      "(line (prefix) (add (multiply (number) (number)) (number)))",
      "(line (add (number) (comment) (multiply (number) (marks) (number))))",
    ]);
  });

  test("a start that is empty and uses itself keeps its name in the tree", () => {
    const grammar = grammarOf(
      'module.exports = grammar({ name: "nest", rules: { nest: ($) => repeat(seq("(", $.nest, ")")) } });',
    );
    expect(generate(grammar).error).toContain(refusalOf("nest"));
    expect(parse(transformTreeSitter(grammar), ["", "()", "(())()", "(()"])).toEqual([
      "(nest)",
      "(nest)",
      "(nest (nest))",
      "",
    ]);
  });

  test("the example gives the tree that its README shows", () => {
    const cwd = scratch();
    cpSync(join(root, "examples/tree-sitter"), cwd, {
      recursive: true,
      filter: (path) => !path.endsWith("node_modules"),
    });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(root, join(cwd, "node_modules/denull"), "junction");
    const [tree] = parse(grammarAt(join(cwd, "grammar.js")), [readFileSync(join(cwd, "sample.txt"), "utf8")]);
    expect(tree).toMatch(/^\(section /);
    expect(readFileSync(join(cwd, "README.md"), "utf8")).toContain(`\n${tree}\n`);
  });
});
