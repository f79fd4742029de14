/** The JSON form, version 1. It is the one stored format, so every later release has to read it. */
import { isOneCharacter } from "../../grammar/charset.js";
import { fail, quote } from "../../grammar/diagnostic.js";
import { allRules, createGrammar, freeze, requireGrammar, type Grammar } from "../../grammar/grammar.js";
import { didYouMean } from "../../grammar/names.js";
import type { Origin } from "../../grammar/origin.js";
import type { Span } from "../../grammar/span.js";
import { plainSymbol, type GrammarSymbol } from "../../grammar/symbol.js";

/** A symbol in the JSON form: a name, a literal text, a lexer's token, or a regular expression for one character. */
export type JsonSymbol =
  string | { literal: string; ignoreCase?: true } | { token: string } | { pattern: string; flags?: string };

/** One name with one right side, in the JSON form. */
export interface JsonRule {
  /** The name on the left side. */
  name: string;
  /** The right side. It is empty in an empty rule. */
  symbols: JsonSymbol[];
  /** A number from 0 up, usually a probability. Either every rule has one or none does. */
  weight?: number;
}

/** A grammar as plain data, which is safe to store: every later release reads it. */
export interface JsonGrammar {
  /** The version of the JSON form. */
  version: 1;
  /** The name that a parser starts at. */
  start: string;
  /** The rules. A name with several right sides has one rule for each. */
  rules: JsonRule[];
}

/** The JSON form of a grammar, as a new object. It holds no actions. */
export function toJson(grammar: Grammar): JsonGrammar {
  requireGrammar(grammar);
  const rules = allRules(grammar).map(({ name, symbols, weight }): JsonRule => {
    return { name, symbols: symbols.map(plainSymbol), ...(grammar.weighted && { weight }) };
  });
  return { version: 1, start: grammar.start, rules };
}

/**
 * Makes a grammar from its JSON form, as `JSON.parse` returns it. Throws a `GrammarError` if the value is not valid.
 */
export function fromJson(json: unknown): Grammar {
  return freeze(convertJson(json, () => undefined));
}

type Fields = Readonly<Record<string, unknown>>;

/** The span of `holder[key]`, or of `holder` if there is no key. It is undefined if the JSON was not read from text. */
type SpanOf = (holder: unknown, key?: string | number) => Span | undefined;

const isObject = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

function invalid(path: string, expectation: string, at: Span | undefined): never {
  fail("invalid-json", `${path} must be ${expectation}`, { at });
}

export function convertJson(json: unknown, spanOf: SpanOf): Grammar {
  if (!isObject(json)) invalid("the JSON form", "an object with version, start and rules", spanOf(json));
  const { version, start, rules } = json;
  if (version !== 1) invalid("version", "1, the only version that this release reads", spanOf(json, "version"));
  if (typeof start !== "string") invalid("start", "a name", spanOf(json, "start"));
  if (!Array.isArray(rules)) invalid("rules", "an array", spanOf(json, "rules"));
  if (rules.length === 0) fail("empty-grammar", "the grammar has no rules", { at: spanOf(rules) });

  const isWeighted = rules.some((rule) => isObject(rule) && rule.weight !== undefined);
  const origins = Array.from(rules, (rule: unknown, index): Origin => {
    const path = `rules[${index}]`;
    if (!isObject(rule)) invalid(path, "an object with name and symbols", spanOf(rules, index));
    const { name, symbols, weight } = rule;
    if (typeof name !== "string") invalid(`${path}.name`, "a string", spanOf(rule, "name"));
    if (!Array.isArray(symbols)) invalid(`${path}.symbols`, "an array", spanOf(rule, "symbols"));
    if (isWeighted && !(typeof weight === "number" && weight >= 0 && weight < Infinity)) {
      invalid(`${path}.weight`, "a number from 0 up, as in every rule of a weighted grammar", spanOf(rule, "weight"));
    }
    const symbolSpans = symbols.map((_, at) => spanOf(symbols, at));
    return {
      name,
      symbols: Array.from(symbols, (symbol: unknown, at) =>
        convertSymbol(symbol, `${path}.symbols[${at}]`, symbolSpans[at]),
      ),
      weight: weight as number | undefined,
      span: spanOf(symbols),
      nameSpan: spanOf(rule, "name"),
      symbolSpans,
    };
  });
  const grammar = createGrammar(origins, { start });
  if (grammar.rules.has(start)) return grammar;
  return fail("unknown-start", `the start ${quote(start)} has no rule`, {
    at: spanOf(json, "start"),
    cure: didYouMean(start, grammar.rules.keys()),
  });
}

function convertSymbol(symbol: unknown, path: string, at: Span | undefined): GrammarSymbol {
  if (typeof symbol === "string") return symbol;
  if (!isObject(symbol) || ["literal", "token", "pattern"].filter((key) => symbol[key] !== undefined).length !== 1) {
    invalid(path, "a name, or an object with one of literal, token and pattern", at);
  }
  const { literal, token, pattern, ignoreCase = false, flags = "" } = symbol;
  const text = literal ?? token ?? pattern;
  if (typeof text !== "string" || text === "") invalid(`the text of ${path}`, "a string that is not empty", at);
  if (token !== undefined) return { token: text };
  if (literal !== undefined) {
    if (typeof ignoreCase !== "boolean") invalid(`${path}.ignoreCase`, "true or false", at);
    return ignoreCase ? { literal: text, ignoreCase } : { literal: text };
  }
  if (typeof flags !== "string" || !isOneCharacter({ pattern: text, flags })) {
    invalid(path, "a valid regular expression that matches one character, such as [a-z]", at);
  }
  return flags ? { pattern: text, flags } : { pattern: text };
}
