// NLTK's and Lark's parsers fail on a grammar with epsilon, and parse from its transformed form.
import { readGrammar, removeEpsilon, restoreTree, toCnf, toJson, writeGrammar } from "denull";
import { describe, expect, test } from "vitest";
import { denull, expected, readCase } from "../support/files.js";
import { foreignNodes, leavesOf } from "../support/forms.js";
import { accepts } from "../support/language.js";
import { python } from "../support/programs.js";
import { sequences } from "../support/random.js";

const SCRIPT = `
import json, sys
job = json.load(sys.stdin)
def plain(tree):
    return tree if isinstance(tree, str) else {"name": tree.label(), "children": [plain(child) for child in tree]}
def first(parser, words):
    try:
        return next(iter(parser.parse(words)), None)
    except ValueError:  # a word that the grammar lacks
        return None
def answer():
    if job["tool"] == "lark":
        import lark
        parser = lark.Lark(job["text"], parser="cyk")
        def takes(words):
            try:
                return bool(parser.parse("".join(words)))
            except lark.exceptions.LarkError:
                return False
        return [takes(words) for words in job["inputs"]]
    import nltk
    if job["tool"] == "viterbi":
        parser = nltk.ViterbiParser(nltk.PCFG.fromstring(job["text"]))
        return [tree and tree.prob() for tree in (first(parser, words) for words in job["inputs"])]
    grammar = nltk.CFG.fromstring(job["text"])
    if job["tool"] == "cnf":
        return grammar.is_chomsky_normal_form()
    parser = nltk.parse.chart.LeftCornerChartParser(grammar)
    return [tree and plain(tree) for tree in (first(parser, words) for words in job["inputs"])]
try:
    print(json.dumps(answer()))
except ImportError:
    raise
except Exception as error:
    print(json.dumps({"refused": str(error)}))
`;

const ask = (tool, grammar, inputs) =>
  python(SCRIPT, { tool, inputs, text: writeGrammar(grammar, tool === "lark" ? "lark" : "nltk") });

describe.each([
  ["nested brackets", 'S ::= "(" S ")" S | ε', "()"],
  ["optional parts", 'S ::= A "z" A B\nA ::= "a" | ε\nB ::= A | B "b"', "zab"],
  ["a cycle", 'S ::= S S | "a" | "b" T\nT ::= ε | S', "ab"],
  ["sets and caseless text", "S ::= [0-1]* 'x'? [aA]", "01xA"],
])("%s", (_, text, alphabet) => {
  const source = readGrammar(text, { format: "ebnf" });
  const inputs = sequences([...alphabet], 4).filter((input) => input.length > 0);
  const wanted = inputs.map((input) => accepts(toJson(source), input));
  const [free, cnf] = [removeEpsilon, toCnf].map((convert) => convert(source, { dropEmpty: true }));

  test("is_chomsky_normal_form", () => {
    expect([ask("cnf", source), ask("cnf", cnf)]).toEqual([false, true]);
  });

  test("LeftCornerChartParser", () => {
    expect(ask("left corner", source, inputs).refused).toMatch(/without empty productions/);
    expect(ask("left corner", free, inputs).map(Boolean)).toEqual(wanted);
  });

  test("Lark's CYK", () => {
    expect(ask("lark", source, inputs).refused).toMatch(/empty rules/);
    for (const grammar of [free, cnf]) expect(ask("lark", grammar, inputs)).toEqual(wanted);
  });
});

test("a tree from NLTK is restored", () => {
  const source = readGrammar('S -> A "z" A B\nA -> "a" | ε\nB -> ε | B "b"');
  const cnf = toCnf(source);
  const restored = restoreTree(cnf, ask("left corner", cnf, [[..."zabb"]])[0]);
  expect([foreignNodes(toJson(source), restored), leavesOf(restored)]).toEqual([[], [..."zabb"]]);
});

test.each(["epsilon-free", "cnf"])("ViterbiParser finds the probabilities in the %s form", (form) => {
  const text = readCase("formats/signed.pcfg");
  const { probability } = new Map(expected("formats")).get("signed.pcfg");
  const inputs = Object.keys(probability).map((words) => words.split(" "));
  expect(python(SCRIPT, { tool: "viterbi", text, inputs: [["one"]] })).toEqual([null]);
  const { stdout } = denull(["--from", "nltk", "--form", form], { input: text });
  expect(python(SCRIPT, { tool: "viterbi", text: stdout, inputs })).toEqual(
    Object.values(probability).map((value) => expect.closeTo(value, 9)),
  );
});

test("Lark takes terminals that look like words to it, and are no names to Python", () => {
  const texts = ["\u0301", "\u0903a", "\u203f", "\u037a", "\u0e33", "é"];
  const rules = texts.map((literal) => ({ name: "s", symbols: [{ literal }, { literal: "!" }] }));
  const grammar = readGrammar(JSON.stringify({ version: 1, start: "s", rules }));
  expect(ask("lark", grammar, [...texts.map((text) => [text, "!"]), ["!"]])).toEqual([...texts.map(() => true), false]);
});
