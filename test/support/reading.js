import { readGrammar, toJson, writeGrammar } from "denull";
import { ruleTexts } from "./language.js";

/** Reads a text, and gives what the tests look at. `as` is a format, or a file's name. */
export function read(text, as) {
  const warnings = [];
  const hint = as?.includes(".") ? { file: as } : { format: as };
  const grammar = readGrammar(text, { ...hint, onWarning: (warning) => warnings.push(warning) });
  const json = toJson(grammar);
  return { grammar, json, rules: ruleTexts(json), warnings, codes: warnings.map(({ code }) => code) };
}

export function write(grammar, format) {
  const warnings = [];
  const text = writeGrammar(grammar, format, { onWarning: (warning) => warnings.push(warning) });
  return { text, warnings, codes: warnings.map(({ code }) => code) };
}

/** The JSON form of rules that are given as `[name, ...symbols]`. The first name is the start. */
export function jsonOf(...rules) {
  return { version: 1, start: rules[0][0], rules: rules.map(([name, ...symbols]) => ({ name, symbols })) };
}
