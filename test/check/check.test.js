import { checkGrammar, defineGrammar, fromJson, readGrammar } from "denull";
import { fromNearley } from "denull/nearley";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { denull } from "../support/command.js";
import { casePath, expected, readCase } from "../support/files.js";
import { bounded, resultsOf, stockGrammar, TooMuchWork } from "../support/nearley.js";
import { nearleyGrammars } from "../support/random-nearley.js";
import { grammars, runs } from "../support/random.js";
import { REAL_GRAMMARS } from "../support/real-grammars.js";

const check = (text, format = "nearley") => checkGrammar(readGrammar(text, { format }));
const problems = (findings) => findings.filter(({ severity }) => severity !== "info");
const places = (findings) => problems(findings).map(({ code, line, column }) => `${code} ${line}:${column}`);
const inputOf = ({ message }) => JSON.parse(/the input (".*") has/.exec(message)[1]);

test.each(expected("nearley").filter(([, [{ stock }]]) => stock === "hangs"))("finds why %s hangs", (file) => {
  expect(places(check(readCase(`nearley/${file}`)))).toEqual([
    expect.stringMatching(/^(unit|nullable)-cycle \d+:\d+$/),
  ]);
});

test.each([
  ["call.ne", []],
  ["nullable-start.ne", []],
  ["two-ways-empty.ne", ["ambiguous-empty 2:1"]],
  ["adjacent-whitespace.ne", ["ambiguous-neighbours 1:21", "ambiguous-neighbours 1:29"]],
])("%s", (file, wanted) => {
  expect(places(check(readCase(`nearley/${file}`)))).toEqual(wanted);
});

test("a cycle is shown as its chain, with a note at each step", () => {
  const [finding] = check("A -> B E | a\nB -> C\nC -> A\nE -> ε | e", "bnf");
  expect(finding.message).toContain("`A` → `B` → `C` → `A`");
  expect(finding.notes.map(({ line }) => line)).toEqual([2, 3, 4]);
});

test.each([
  ['s -> "a" _ "b":? _ "c"\n_ -> " ":*', "a c"],
  ["s -> word:+\nword -> [a-z]:+", "aaa"],
  ['s -> "a" _ [+ ] _ "b"\n_ -> " ":*', "a  b"],
  ['s -> [0-9]:* [5-9a-f]:? "."', "5."],
  ['s -> a b\na -> "x" | "x" "if"\nb -> "y" | "if" "y"', "xify"],
  ['s -> "(" t ")"\nt -> a b\na -> "a" _\nb -> _ "b"\n_ -> null | _ [ \\t]', "(a b)"],
])("neighbours that take the same text, in %j", (text, input) => {
  expect(problems(check(text)).map(inputOf)).toEqual([input]);
});

test.each([
  's -> _ "a" _ "b" _\n_ -> " ":*',
  's -> "a":* "b":* "c":?',
  's -> word (" " word):*\nword -> [a-z]:+',
  's -> "a":* "a":* {% (d, at, reject) => d[1].length ? reject : d %}',
  's -> "a":* "a":* {% (...all) => all[0][1].length ? all[2] : 0 %}',
  's -> "a" _ "b"\n@builtin "whitespace.ne"',
])("no alarm for %j", (text) => {
  expect(problems(check(text))).toEqual([]);
});

test("stock nearley gives more than one result for every example", () => {
  let examples = 0;
  const property = fc.property(nearleyGrammars({ rejects: false }), (text) => {
    const findings = check(text);
    if (findings.some(({ code }) => code.endsWith("-cycle"))) return;
    for (const finding of findings.filter(({ message }) => /(?:so|^)\s?the input/.test(message))) {
      try {
        expect(
          resultsOf(bounded(stockGrammar(text), 5000), finding.example ?? inputOf(finding)).length,
        ).toBeGreaterThan(1);
        examples++;
      } catch (error) {
        if (!(error instanceof TooMuchWork)) throw error;
      }
    }
  });
  fc.assert(property, runs(150));
  expect(examples).toBeGreaterThan(50);
});

test("every grammar gets an answer, and an error only if its start derives nothing", () => {
  const property = fc.property(grammars(), (json) => {
    const codes = checkGrammar(fromJson(json)).map(({ code }) => code);
    expect(codes.includes("size")).toBe(!codes.includes("empty-language"));
  });
  fc.assert(property, runs(200));
});

test("undefined, unproductive and unreachable symbols", () => {
  const findings = check('s -> "a" | nmae | loop\nname -> "n" part\npart -> "p"\nloop -> "l" loop');
  expect(places(findings)).toEqual(["undefined-symbol 1:12", "unproductive-symbol 4:1", "unreachable-symbol 2:1"]);
  expect(findings[0].message).toContain("did you mean `name`?");
  expect(findings[2].message).toContain("neither can `part`");
  expect(problems(checkGrammar(defineGrammar({ S: "a", T: "b" }), { starts: ["S", "T"] }))).toEqual([]);
});

test("the nullable symbols and the sizes are information", () => {
  expect(
    checkGrammar(defineGrammar({ S: "P z", P: "A B", A: "a |", B: "b |" })).map(
      ({ severity, message }) => `${severity}: ${message}`,
    ),
  ).toEqual([
    "info: `P` can be empty, because `A`, `B` can each be empty",
    "info: `A` can be empty, because it has an empty rule",
    "info: `B` can be empty, because it has an empty rule",
    "info: the grammar has 6 rules of size 12, and 7 rules of size 16 once epsilon is removed",
  ]);
});

test("the ambiguities in real grammars", () => {
  const counts = REAL_GRAMMARS.map(({ name, compiled }) => [
    name,
    checkGrammar(fromNearley(compiled)).filter(({ code }) => /^ambiguous-(?:empty|neighbours)|cycle$/.test(code))
      .length,
  ]);
  expect(counts.filter(([, count]) => count > 0)).toEqual([
    ["nearley", 1],
    ["pgsql-ast-parser", 6],
    ["rst-selector-parser", 1],
  ]);
});

test("an example avoids the empty match that a postprocessor rejects", () => {
  const { compiled } = REAL_GRAMMARS.find(({ name }) => name === "rst-selector-parser");
  const [finding] = checkGrammar(fromNearley(compiled));
  expect(resultsOf(compiled, inputOf(finding)).length).toBeGreaterThan(1);
});

test.each(expected("ambiguity"))("%s has one ambiguous input, which stock nearley parses twice", (file, { input }) => {
  const text = readCase(`ambiguity/${file}`);
  const [finding, ...others] = problems(check(text));
  expect([finding.code, others]).toEqual(["ambiguous-input", []]);
  expect(finding.example.length).toBeLessThanOrEqual(input.length);
  expect(resultsOf(stockGrammar(text), finding.example).length).toBeGreaterThan(1);
});

test("two ambiguities of one name are two findings", () => {
  const examples = problems(check('e -> e "+" e | "on" | [a-z]:+')).map(({ example }) =>
    example.replace(/[a-z](?=\+|$)(?<!on)/g, "a"),
  );
  expect(examples.sort()).toEqual(["a+a+a", "on"]);
});

test("with a lexer, the example is the names of tokens", () => {
  const [finding] = check('@{% const lexer = {}; %}\n@lexer lexer\nsum -> sum "+" sum | %number');
  expect(finding.example).toEqual(["number", "+", "number", "+", "number"]);
});

test("an ambiguity that a rule can reject, and an allowed code, give no finding", () => {
  expect(problems(check('s -> "no" | word\nword -> [a-z]:+ {% (d, at, reject) => reject %}'))).toEqual([]);
  const grammar = readGrammar(readCase("ambiguity/keyword.ne"), { format: "nearley" });
  expect(problems(checkGrammar(grammar, { allow: ["ambiguous-input"] }))).toEqual([]);
});

describe("the command", () => {
  const file = casePath("nearley/two-ways-empty.ne");

  test("fails on warnings only with --strict", () => {
    expect(denull(["check", file])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("warning[ambiguous-empty]"),
    });
    expect(denull(["check", file, "--strict"]).status).toBe(1);
  });

  test("prints JSON in which every finding has every key", () => {
    const findings = JSON.parse(denull(["check", "--json", file]).stdout);
    expect(findings[0]).toMatchObject({ code: "ambiguous-empty", severity: "warning", file, line: 2, column: 1 });
    for (const finding of findings) {
      expect(Object.keys(finding)).toEqual(
        expect.arrayContaining(["code", "severity", "message", "file", "line", "column", "notes"]),
      );
    }
  });

  test("gives a syntax error as JSON too", () => {
    const { status, stdout } = denull(["check", "--json", "--from", "nearley"], { input: 's -> "a" {% d => ( %}' });
    expect([status, JSON.parse(stdout)[0].code]).toEqual([1, "invalid-code"]);
  });
});
