import { charSetOf, classBody, hex, listedForm, type CharSet } from "../../grammar/charset.js";
import type { Report } from "../../grammar/diagnostic.js";
import type { Grammar, Rule } from "../../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../../grammar/symbol.js";
import { isEpsilon } from "../../notation/reading/text.js";
import { adaptToNotation, layOut, type Notation } from "../../notation/writing/adapt.js";
import { quotedParts } from "../../notation/writing/quoting.js";

const spell = (name: string): string => name.replace(/[^\p{L}\p{N}_]/gu, "_").replace(/^(?![\p{L}_])/u, "_");

const EBNF: Notation = {
  format: "ebnf",
  spell,
  token: (name) => ({ token: isEpsilon(name) ? `${spell(name)}_` : spell(name) }),
  hasCharacterSets: true,
};

export function writeEbnf(source: Grammar, report: Report): string {
  const grammar = adaptToNotation(source, EBNF, report);
  const side = ({ symbols }: Rule): string => symbols.map((symbol) => symbolText(symbol, grammar)).join(" ") || '""';
  return `${layOut(grammar, (name) => `${name} ::=`, side).join("\n")}\n`;
}

const code = (point: number): string => `#x${hex(point)}`;

function symbolText(symbol: GrammarSymbol, grammar: Grammar): string {
  if (isName(symbol)) return symbol;
  if ("token" in symbol) return symbol.token;
  return "literal" in symbol ? quotedParts(symbol.literal, code).join(" ") : setText(charSetOf(symbol), grammar);
}

function setText(set: CharSet, grammar: Grammar): string {
  if (set.length === 0) return "[^#x0-#x10FFFF]";
  const { isNegated, listed } = listedForm(set);
  // A digit or a letter after a code could be read as part of it, so it is written as a code too.
  let usesCodes = false;
  const body = classBody(listed, (point) => {
    const character = String.fromCodePoint(point);
    usesCodes = /[^!-~]|[#:[\\\]^-]/.test(character) || (usesCodes && /\w/.test(character));
    return usesCodes ? code(point) : character;
  });
  // A name in square brackets would look like an option.
  return `[${isNegated ? "^" : ""}${grammar.rules.has(body.split("|")[0]!) ? classBody(listed, code) : body}]`;
}
