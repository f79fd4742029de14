// The judge is nearley's own parser, on the same compiled grammar.
import { transformNearley } from "denull/nearley";
import denull, { Grammar, Parser, Rule } from "denull/parser";
import fc from "fast-check";
import moo from "moo";
import nearley from "nearley";
import { describe, expect, test } from "vitest";
import { denullc } from "../support/command.js";
import { expected, readCase } from "../support/files.js";
import { bounded, loadScript, orNothing, stockGrammar, TooMuchWork } from "../support/nearley.js";
import { nearleyGrammars } from "../support/random-nearley.js";
import { runs } from "../support/random.js";
import { REAL_GRAMMARS } from "../support/real-grammars.js";

/** All that a program sees as it feeds the chunks: the results after each, or the error. */
function observe(tool, compiled, chunks, options) {
  const seen = [];
  const parser = new tool.Parser(tool.Grammar.fromCompiled(compiled), options);
  try {
    for (const chunk of chunks)
      seen.push(JSON.stringify([parser.feed(chunk).results, parser.current, parser.lexerState]));
  } catch (error) {
    if (error instanceof TooMuchWork || error.offset === undefined) throw error;
    seen.push({
      message: error.message,
      offset: error.offset,
      token: JSON.stringify(error.token),
      results: parser.finish(),
    });
  }
  return seen;
}

function expectAgreement(compiled, chunks, options) {
  const wanted = observe(nearley, compiled, chunks, options);
  expect(observe(denull, compiled, chunks, options)).toEqual(wanted);
  return wanted;
}

/** The same grammar, in which every call of a postprocessor is added to a list. It does so out of the parser's sight. */
function logging(compiled, calls) {
  const log = (entry) => calls.push(entry);
  const ParserRules = compiled.ParserRules.map((rule, index) => ({
    ...rule,
    postprocess(data, location, reject) {
      log(`${index} ${location} ${JSON.stringify(data)}`);
      return rule.postprocess ? rule.postprocess.call(this, data, location, reject) : data;
    },
  }));
  return { ...compiled, ParserRules };
}

describe("random grammars, ambiguous ones too", () => {
  const inputs = fc.array(fc.array(fc.stringMatching(/^[xy]{0,4}$/), { minLength: 1, maxLength: 3 }), {
    minLength: 12,
    maxLength: 12,
  });

  test.each([
    ["as written", (compiled) => compiled],
    ["transformed", (compiled) => transformNearley(compiled, { maxSize: 3000 })],
  ])("%s: the same results, errors and order, and no postprocessor runs twice", (_, convert) => {
    const tally = { ambiguous: 0, errors: 0, skipped: 0 };
    const property = fc.property(nearleyGrammars(), inputs, (text, all) => {
      let compiled;
      try {
        compiled = convert(stockGrammar(text));
      } catch (error) {
        if (error.name === "GrammarError") return;
        throw error;
      }
      for (const chunks of all) {
        if (!orNothing(() => observe(nearley, bounded(compiled, 300), chunks))) return;
        const [stock, ours, eager] = [[], [], []];
        const wanted = observe(nearley, logging(compiled, stock), chunks);
        expect(observe(denull, logging(compiled, ours), chunks)).toEqual(wanted);
        expect(observe(denull, logging(compiled, eager), chunks, { lookahead: false })).toEqual(wanted);
        expect(eager).toEqual(stock);
        for (const call of ours) expect(stock.splice(stock.indexOf(call) >>> 0, 1)).toEqual([call]);
        tally.skipped += stock.length;
        if (wanted.at(-1).message) tally.errors++;
        else if (JSON.parse(wanted.at(-1))[0].length > 1) tally.ambiguous++;
      }
    });
    fc.assert(property, runs(150));
    for (const count of Object.values(tally)) expect(count).toBeGreaterThan(10);
  });

  test("save, restore and rewind agree in any order", () => {
    const step = fc.tuple(
      fc.constantFrom("feed", "feed", "save", "restore", "rewind"),
      fc.stringMatching(/^[xy]{1,2}$/),
      fc.nat(9),
    );
    const play = (tool, compiled, steps, keepHistory) => {
      const parser = new tool.Parser(tool.Grammar.fromCompiled(compiled), { keepHistory });
      const saved = [parser.save()];
      return steps.map(([action, chunk, number]) => {
        if (action === "save") saved.push(parser.save());
        if (action === "rewind" && keepHistory) parser.rewind(number % (parser.current + 1));
        // nearley's table has holes once it goes to a position past its own.
        if (action === "restore") parser.restore(keepHistory ? saved[0] : saved[number % saved.length]);
        const before = parser.save();
        try {
          if (action === "feed") parser.feed(chunk);
        } catch (error) {
          if (error.offset === undefined) throw error;
          parser.restore(before);
        }
        return JSON.stringify([parser.results, parser.current, parser.lexerState]);
      });
    };
    const property = fc.property(
      nearleyGrammars(),
      fc.array(step, { minLength: 8, maxLength: 8 }),
      fc.boolean(),
      (text, ...rest) => {
        const wanted = orNothing(() => play(nearley, bounded(stockGrammar(text)), ...rest));
        if (wanted) expect(play(denull, stockGrammar(text), ...rest)).toEqual(wanted);
      },
    );
    fc.assert(property, runs(200));
  });
});

describe.each(REAL_GRAMMARS)("$name", ({ compiled, inputs }) => {
  test.each([
    ["as written", compiled],
    ["transformed", transformNearley(compiled)],
  ])("%s", (_, grammar) => {
    for (const input of inputs) expect(JSON.parse(expectAgreement(grammar, [input])[0])[0]).not.toEqual([]);
    for (const input of inputs.slice(0, 3))
      for (const broken of [`${input}]]`, `${input.split(/\b/)[0]} ) (`]) expectAgreement(grammar, [broken]);
  });
});

describe("markers need no option", () => {
  const hidden = `@{% let depth = 0; function enter() { depth++; } const now = () => depth; %}
    s -> "(" m _ "x" {% d => d[1] %} | "(" n "y" {% () => now() %}\nm -> _ {% () => enter() %}\nn -> null\n_ -> " ":?`;
  const markers = expected("results").filter(([, { warning }]) => warning === "empty-rule-kept");

  test.each(markers)("%s, as written, transformed and compiled", (file, { input, results }) => {
    const text = readCase(`results/${file}`);
    for (const compiled of [
      stockGrammar(text),
      transformNearley(stockGrammar(text)),
      loadScript(denullc([], { input: text }).stdout),
    ]) {
      expect(new Parser(compiled).feed(input).results).toEqual(results);
    }
  });

  test("an output carries a mark for what only the grammar's text shows", () => {
    const text = `@{% const lexer = require("moo").states({ main: { open: "<", word: /[a-z]+/ }, raw: { text: /[a-z ]+/ } });
      function raw() { lexer.setState("raw"); } %}\n@lexer lexer\nmain -> open %text {% d => d[1].text %}\nopen -> %open {% () => raw() %}`;
    expect(new Parser(loadScript(denullc([], { input: text }).stdout)).feed("<a b").results).toEqual(["a b"]);
    expect(() => new Parser(stockGrammar(text)).feed("<a b")).toThrow();
    expect(new Parser(stockGrammar(text), { lookahead: false }).feed("<a b").results).toEqual(["a b"]);
    expect(new Parser(loadScript(denullc([], { input: hidden }).stdout)).feed("(y").results).toEqual([1]);
  });
});

describe("tokens", () => {
  const rules = (...sides) => ({ ParserStart: "s", ParserRules: sides.map((symbols) => ({ name: "s", symbols })) });

  test("a test runs only where nearley runs it, and after the postprocessors before it", () => {
    const known = new Set();
    const declare = (name) => known.add(name) && name;
    const compiled = rules(
      ["name", { test: (item) => known.has(item.id) }],
      [{ literal: "!" }, { test: (item) => item.no.such }],
    );
    compiled.ParserRules.push({ name: "name", symbols: [/^[a-z]+$/], postprocess: ([name]) => declare(name) });
    expect(new Parser(compiled).feed(["size", { id: "size" }]).results).toEqual([["size", { id: "size" }]]);
  });

  test("a lexer's tokens match by type, by text, by pattern and by test, and its error is reported", () => {
    const lexer = () => moo.compile({ word: /[a-z]+/, break: { match: "\n", lineBreaks: true } });
    const compiled = rules(
      [{ type: "word" }],
      [{ literal: "if" }],
      [/^i/],
      ["s", { test: ({ type }) => type === "break" }, "s"],
    );
    for (const chunks of [["if"], ["if\n", "in"], ["a\n\n"], ["a\nb?"]])
      expectAgreement({ ...compiled, Lexer: lexer() }, chunks);
    const errorOf = (text) => {
      try {
        return new Parser(Grammar.fromCompiled(compiled), { lexer: lexer() }).feed(text);
      } catch (error) {
        return error;
      }
    };
    expect(errorOf("a\n\n")).toMatchObject({
      line: 2,
      col: 1,
      expected: ["word token", '"if"', "character matching /^i/"],
    });
    expect(errorOf("a\nb?")).toMatchObject({ line: 2, col: 2, offset: 3 });
  });

  test.each([
    [["a\n", "a", "b"], { line: 2, col: 2 }],
    [["a\naa\n\n"], { line: 3, col: 1 }],
  ])("without a lexer, an error in %j has its line and column", (chunks, place) => {
    const compiled = stockGrammar('s -> ("a":+ "\\n"):+');
    expectAgreement(compiled, chunks);
    const parser = new Parser(compiled);
    expect(() => chunks.forEach((chunk) => parser.feed(chunk))).toThrow(expect.objectContaining(place));
  });
});

test("every way to make a parser", () => {
  const compiled = stockGrammar('s -> t "!"\nt -> "a" {% function (d, at, reject) { return [this, reject]; } %}');
  const changed = Object.assign(Grammar.fromCompiled(compiled), { start: "t" });
  const byHand = new Grammar(
    compiled.ParserRules.map(({ name, symbols, postprocess }) => new Rule(name, symbols, postprocess)),
    "t",
  );
  for (const parser of [new Parser(compiled.ParserRules, "t"), new Parser(changed), new Parser(byHand)]) {
    expect([parser.results, parser.finish()]).toEqual([undefined, []]);
    const [[rule, reject]] = parser.feed("a").results;
    expect(rule).toBe(parser.grammar.byName.t[0]);
    expect(reject).toBe(Parser.fail);
    expect(() => parser.rewind(0)).toThrow("keepHistory");
  }
  expect(new Parser(nearley.Grammar.fromCompiled(compiled)).feed("a!").results).toHaveLength(1);
});

test("a grammar that is changed after a parse is prepared again", () => {
  const compiled = stockGrammar('s -> t\nt -> "a"');
  new Parser(compiled).feed("a");
  compiled.ParserRules[1].symbols[0] = { literal: "b" };
  expect(new Parser(compiled).feed("b").results).toEqual([[["b"]]]);
});

test.each(expected("nearley").filter(([, [{ stock }]]) => stock === "hangs"))(
  "%s throws where nearley hangs",
  (file, [{ input }]) => {
    expect(() => new Parser(stockGrammar(readCase(`nearley/${file}`))).feed(input)).toThrow(/cycle.*denull/);
  },
);

test("a cycle that reject ends, and a crowded column without a cycle, are parsed", () => {
  expectAgreement(stockGrammar('s -> "a" {% () => 0 %} | s {% ([n], at, reject) => n < 50 ? n + 1 : reject %}'), ["a"]);
  expect(new Parser(stockGrammar('s -> s s {% () => 0 %} | "a"')).feed("a".repeat(12)).results).toHaveLength(58_786);
});
