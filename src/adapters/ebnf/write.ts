import { charSetOf, classBody, hex, listedForm, type CharSet } from "../../grammar/charset.js";
import type { Report } from "../../grammar/diagnostic.js";
import type { Grammar } from "../../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../../grammar/symbol.js";
import { isEpsilon } from "../../notation/reading/text.js";
import { adaptToNotation, type Notation } from "../../notation/writing/adapt.js";
import type { Editing } from "../../notation/writing/in-place/editing.js";
import { reportOpenChoices } from "../../notation/writing/open-choices.js";
import { BRACKETS, layOut, POSTFIX, rightSides, type Syntax } from "../../notation/writing/print.js";
import { quotedParts } from "../../notation/writing/quoting.js";

const spell = (name: string): string => name.replace(/[^\p{L}\p{N}_]/gu, "_").replace(/^(?![\p{L}_])/u, "_");

const EBNF: Notation = {
  format: "ebnf",
  spell,
  token: (name) => ({ token: isEpsilon(name) ? `${spell(name)}_` : spell(name) }),
  hasCharacterSets: true,
};

/** `isTaken` tells the names that a set must not look like. */
function syntaxWith(isTaken: (name: string) => boolean): Syntax {
  const symbol = (each: GrammarSymbol): string | string[] => {
    if (isName(each)) return each;
    if ("token" in each) return each.token;
    if ("pattern" in each) return setText(charSetOf(each), isTaken);
    // Some readers take a backslash for an escape, and others do not.
    return each.literal.split(/(\\)/).flatMap((part) => (part === "\\" ? code(0x5c) : quotedParts(part, code)));
  };
  return { symbol, empty: '""', bar: "|", operators: POSTFIX };
}

export const EBNF_EDITING: Editing = { syntax: syntaxWith(() => false), naming: EBNF, otherOperators: [BRACKETS] };

export function writeEbnf(source: Grammar, report: Report): string {
  const grammar = adaptToNotation(source, EBNF, report);
  const sides = rightSides(
    grammar,
    syntaxWith((name) => grammar.rules.has(name)),
  );
  // The `ebnf` package cannot read a line that starts with a bar.
  const lines = grammar.inPlace
    ? [...sides].map(([name, texts]) => `${name} ::= ${texts.join(" | ")}`)
    : layOut(sides, (name) => `${name} ::=`);
  return `${lines.join("\n")}\n`;
}

/** The top-down form is for parsers such as the `ebnf` package, which take the first alternative that matches. */
export function checkEbnf(grammar: Grammar, _: string, report: Report): void {
  if (grammar.form !== "top-down") return;
  reportOpenChoices(
    grammar,
    false,
    "a PEG parser, which never goes back on a match, may refuse valid text",
    "put the longer of two alternatives first",
    report,
  );
}

const code = (point: number): string => `#x${hex(point)}`;

function setText(set: CharSet, isTaken: (name: string) => boolean): string {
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
  return `[${isNegated ? "^" : ""}${isTaken(body.split("|")[0]!) ? classBody(listed, code) : body}]`;
}
