// Stock nearley, as the judge of results.
import nearley from "nearley";
import compile from "nearley/lib/compile.js";
import generate from "nearley/lib/generate.js";
import language from "nearley/lib/nearley-language-bootstrapped.js";
import { createRequire } from "node:module";

/** What nearley's compiler makes of a `.ne` text. */
export function stockAst(text, file = "grammar.ne") {
  const [statements] = new nearley.Parser(nearley.Grammar.fromCompiled(language)).feed(`${text}\n`).results;
  return compile(statements, { args: [file] });
}

export function loadScript(code) {
  const module = { exports: {} };
  new Function("module", "require", code)(module, createRequire(import.meta.url));
  return module.exports;
}

export const loadAst = (ast, compileCode = (code) => code) => loadScript(compileCode(generate(ast, "grammar")));

export const stockGrammar = (text, file) => loadAst(stockAst(text, file));

/** Loads the `js` output of a grammar that imports nothing. */
export const loadModule = (code) =>
  new Function(`"use strict";${code.replace(/^export \{.*/gm, "").replace(/^export default /m, "return ")}`)();

/** The results, sorted, as JSON; or where the syntax error is. */
export function outcome(compiled, input, { start, explains = true } = {}) {
  const grammar = nearley.Grammar.fromCompiled({ ...compiled, ParserStart: start ?? compiled.ParserStart });
  try {
    const parser = new nearley.Parser(grammar);
    // Writing the message takes nearley far longer than the parse.
    if (!explains) parser.reportError = () => "";
    return {
      results: parser
        .feed(input)
        .results.map((result) => JSON.stringify(result))
        .sort(),
    };
  } catch (error) {
    if (error.offset === undefined) throw error;
    const expected = [...new Set(error.message.match(/^A .* based on:$/gm))].sort();
    return { results: [], offset: error.offset, expected };
  }
}

export const resultsOf = (compiled, input, options) =>
  outcome(compiled, input, { ...options, explains: false }).results;

/** The results in nearley's order, as one JSON text. */
export function orderedResults(compiled, input) {
  const parser = new nearley.Parser(nearley.Grammar.fromCompiled(compiled));
  parser.reportError = () => "";
  try {
    return JSON.stringify(parser.feed(input).results);
  } catch (error) {
    if (error.offset === undefined) throw error;
    return "[]";
  }
}

/** What a judge gives, or nothing if the input is too costly for it. */
export function orNothing(judge) {
  try {
    return judge();
  } catch (error) {
    if (error instanceof TooMuchWork) return undefined;
    throw error;
  }
}

export class TooMuchWork extends Error {}

/** The same grammar, but it throws TooMuchWork where it would hang or take long. Use it for one parse. */
export function bounded(compiled, most = 500) {
  // nearley reads a rule's symbols for every state, and states can multiply without any of them completing.
  let reads = 60 * most;
  const counting = {
    get(symbols, key) {
      if (reads-- === 0) throw new TooMuchWork();
      return symbols[key];
    },
  };
  const ParserRules = compiled.ParserRules.map((rule) => ({
    ...rule,
    symbols: new Proxy(rule.symbols, counting),
    postprocess(data, ...rest) {
      if (most-- === 0) throw new TooMuchWork();
      return rule.postprocess ? rule.postprocess.call(this, data, ...rest) : data;
    },
  }));
  return { ...compiled, ParserRules };
}

/** The results of the parses in which no symbol derives itself over the same text, found by trying everything. */
export function acyclicResults({ ParserRules, ParserStart }, input, most = 5000) {
  const reject = {};
  const values = (symbol, from, to, above) => {
    if (most-- <= 0) throw new TooMuchWork();
    if (typeof symbol !== "string") {
      return to === from + 1 && (symbol.test?.(input[from]) ?? symbol.literal === input[from]) ? [input[from]] : [];
    }
    const key = `${symbol} ${from} ${to}`;
    if (above.includes(key)) return [];
    return ParserRules.filter(({ name }) => name === symbol).flatMap((rule) =>
      rows(rule.symbols, from, to, [...above, key])
        .map((data) => (rule.postprocess ? rule.postprocess(data, from, reject) : data))
        .filter((value) => value !== reject),
    );
  };
  const rows = ([first, ...rest], from, to, above) => {
    if (first === undefined) return from === to ? [[]] : [];
    const found = [];
    for (let middle = rest.length > 0 ? from : to; middle <= to; middle++) {
      const heads = values(first, from, middle, above);
      const tails = heads.length > 0 ? rows(rest, middle, to, above) : [];
      if ((most -= heads.length * tails.length) <= 0) throw new TooMuchWork();
      for (const head of heads) for (const tail of tails) found.push([head, ...tail]);
    }
    return found;
  };
  return values(ParserStart, 0, input.length, [])
    .map((value) => JSON.stringify(value))
    .sort();
}
