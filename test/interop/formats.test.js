// The programs that the outputs are written for take them.
import { fromJson, removeEpsilon, toJson } from "denull";
import fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { awkwardGrammars, mapTerminals, probesOf, terminalsOf } from "../support/awkward.js";
import { casePath, denull, expected, readCase, run, scratch } from "../support/files.js";
import { accepts } from "../support/language.js";
import { program, python } from "../support/programs.js";
import { grammars, runs, sequences } from "../support/random.js";
import { jsonOf, read, write } from "../support/reading.js";

const CASES = expected("formats").map(([file, wanted]) => ({
  ...wanted,
  grammar: read(readCase(`formats/${file}`), file).grammar,
}));

/** The grammars with their text in a format, but for the few in which two terminals would merge. */
function writeAll(jsons, format, transform = (grammar) => grammar) {
  const written = jsons.flatMap((json) => {
    try {
      return [{ json, text: write(transform(fromJson(json)), format).text }];
    } catch (error) {
      if (error.diagnostics?.[0].code === "terminals-merge") return [];
      throw error;
    }
  });
  expect(written.length).toBeGreaterThan(0.8 * jsons.length);
  return written;
}

const tokensAsText = (json) => mapTerminals(json, (one) => ("token" in one ? { literal: one.token } : one));

describe("Bison", () => {
  /** The number of rules that Bison finds, useless ones included. */
  function countRules(text) {
    const cwd = scratch({ "g.y": text });
    const { status, stderr } = program("bison", "bison", ["-Wnone", "--xml=g.xml", "g.y"], { cwd });
    expect({ status, stderr, text }).toEqual({ status: 0, stderr: "", text });
    return readFileSync(join(cwd, "g.xml"), "utf8").match(/<rule number=/g).length - 1;
  }

  test("accepts every case without epsilon", () => {
    for (const { grammar } of CASES) {
      const { text } = write(removeEpsilon(grammar), "yacc");
      expect(countRules(text)).toBe(read(text, "yacc").json.rules.length);
    }
  });

  /** Compiles a grammar, on which Bison must have nothing to say, and gives what its parser prints for an input. */
  function printedBy(text, input) {
    const cwd = scratch({ "g.y": text });
    expect(program("bison", "bison", ["-o", "g.c", "g.y"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    expect(program("gcc", "g++", ["-o", "g", "g.c"], { cwd })).toMatchObject({ status: 0, stderr: "" });
    return run(join(cwd, "g"), [], { input }).stdout;
  }

  test("finds no conflict in an edited file, whose parser computes the same values", () => {
    const source = `%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { puts(message); }
int scaled(int sign, int value, int factor) { return sign * value * factor; }
%}
%union { int number; }
%token <number> DIGIT
%type <number> sum sign factor
%left '+'
%left '*'
%precedence NOT
%%
lines : %empty | lines line ;
line : sign sum factor ';' { printf("%d ", scaled($1, $2, $3)); } ;
sign : %empty { $$ = 1; } | '-' { $$ = -1; } ;
factor : %empty { $$ = 1; } | 'x' DIGIT { $$ = $2; } ;
sum : sum '+' sum { $$ = $1 + $3; } | sum '*' sum { $$ = $1 * $3; } | '!' sum %prec NOT { $$ = !$2; } | DIGIT ;
%%
int yylex(void) { int c = getchar(); yylval.number = c - '0'; return c == EOF ? 0 : c >= '0' && c <= '9' ? DIGIT : c; }
int main(void) { return yyparse(); }
`;
    const { stdout, stderr } = denull(["--from", "yacc"], { input: source });
    expect([stderr, stdout.match(/%empty/g).length]).toEqual(["", 1]);
    for (const text of [source, stdout]) expect(printedBy(text, "1+2*3;-2x3;!0+1x2;-4;")).toBe("7 -6 4 -4 ");
  });

  test("finds no conflict in the edited sum.y", () => {
    const cwd = scratch({ "g.y": denull([casePath("operators/sum.y")]).stdout });
    expect(program("bison", "bison", ["g.y"], { cwd })).toMatchObject({ status: 0, stderr: "" });
  });

  test("accepts random awkward grammars", () => {
    for (const { text } of writeAll(fc.sample(awkwardGrammars(), runs(60)), "yacc")) {
      expect(countRules(text)).toBe(read(text, "yacc").json.rules.length);
    }
  });
});

describe("NLTK", () => {
  const LOAD = `
import json, sys, nltk
def load(text):
    weighted = text.rstrip().endswith("]")
    grammar = (nltk.PCFG if weighted else nltk.CFG).fromstring(text)
    symbol = lambda s: {"literal": s} if isinstance(s, str) else s.symbol()
    weight = lambda rule: {"weight": rule.prob()} if weighted else {}
    rules = [{"name": symbol(r.lhs()), "symbols": [symbol(s) for s in r.rhs()], **weight(r)} for r in grammar.productions()]
    return {"version": 1, "start": grammar.start().symbol(), "rules": rules}
print(json.dumps([load(text) for text in json.load(sys.stdin)]))`;

  test("loads every case, with its language", () => {
    const texts = CASES.map(({ grammar }) => write(removeEpsilon(grammar), "nltk").text);
    python(LOAD, texts).forEach((json, index) => {
      expect(CASES[index].accept.filter((input) => !accepts(json, input))).toEqual([]);
      expect(CASES[index].reject.filter((input) => accepts(json, input))).toEqual([]);
    });
  });

  test("loads random awkward grammars, with their language", () => {
    const written = writeAll(fc.sample(awkwardGrammars({ lineBreaks: false }), runs(200)), "nltk");
    python(
      LOAD,
      written.map(({ text }) => text),
    ).forEach((loaded, index) => {
      const source = tokensAsText(written[index].json);
      expect(probesOf(source).filter((input) => accepts(source, input) !== accepts(loaded, input))).toEqual([]);
    });
  });

  test("loads weights that are tiny, or just past 1", () => {
    const rules = [1.0000000000000002, 1e-7].map((weight, n) => ({
      name: "S",
      symbols: [{ literal: `${n}` }],
      weight,
    }));
    const [loaded] = python(LOAD, [write(fromJson({ version: 1, start: "S", rules }), "nltk").text]);
    expect(loaded.rules.map(({ weight }) => weight)).toEqual([1, 1e-7]);
  });

  test("reads the sample as the reader does", () => {
    const text = readCase("samples/sentence.pcfg");
    expect(python(LOAD, [text])).toEqual([read(text, "nltk").json]);
  });
});

describe("Lark's CYK parser", () => {
  const PARSE = `
import json, sys, lark
def parses(parser, text):
    try:
        return parser.parse(text) is not None
    except (lark.ParseError, lark.UnexpectedInput):
        return False
def accepted(job):
    parser = lark.Lark(job["text"], parser="cyk")
    return [text for text in job["inputs"] if parses(parser, text)]
print(json.dumps([accepted(job) for job in json.load(sys.stdin)]))`;

  /** Lark must accept exactly those of the inputs that the source derives, but for the empty one. */
  function expectLanguages(jsons, inputsOf) {
    const written = writeAll(jsons, "lark", (grammar) => removeEpsilon(grammar, { dropEmpty: true }));
    const jobs = written.map(({ json, text }) => ({ text, inputs: inputsOf(tokensAsText(json)).filter(Boolean) }));
    python(PARSE, jobs).forEach((accepted, index) => {
      const { text, inputs } = jobs[index];
      const source = tokensAsText(written[index].json);
      expect({ text, accepted }).toEqual({ text, accepted: inputs.filter((input) => accepts(source, input)) });
    });
  }

  test("parses every case", () => {
    const inputs = CASES.flatMap(({ accept, reject }) => [...accept, ...reject]).map((input) => [...input].join(""));
    expectLanguages(
      CASES.map(({ grammar }) => toJson(grammar)),
      () => inputs,
    );
  });

  test("parses random awkward grammars", () => {
    expectLanguages(fc.sample(awkwardGrammars({ largeSets: true }), runs(150)), probesOf);
  });

  test("parses grammars whose terminals overlap", () => {
    const terminals = [..."a ab ba abc cc".split(" ").map((literal) => ({ literal })), { pattern: "[bc]" }];
    const jsons = fc.sample(grammars({ terminals, longest: 3 }), runs(100)).map((json) => {
      return {
        ...json,
        rules: [...json.rules, { name: json.start, symbols: terminalsOf(json).slice(0, 1).concat({ literal: "cc" }) }],
      };
    });
    expectLanguages(jsons, () => sequences([..."abc"], 4).map((row) => row.join("")));
  });

  test("parses chains of unit rules that meet", () => {
    const heads = [..."pqrstu"];
    const json = jsonOf(
      ...heads.map((name) => ["S", { literal: name }, name]),
      ...heads.map((name) => [name, "C"]),
      ...[..."DEF"].flatMap((name) => [
        ["C", name],
        [name, { literal: name }],
      ]),
    );
    expectLanguages([json], () => heads.flatMap((head) => [..."DEFG"].map((tail) => head + tail)));
  });
});
