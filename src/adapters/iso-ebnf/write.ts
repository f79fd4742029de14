import { hex } from "../../grammar/charset.js";
import type { Report } from "../../grammar/diagnostic.js";
import type { Grammar, Rule } from "../../grammar/grammar.js";
import { isName, type GrammarSymbol, type Literal } from "../../grammar/symbol.js";
import { adaptToNotation, layOut, type Notation } from "../../notation/writing/adapt.js";
import { quotedParts } from "../../notation/writing/quoting.js";
import { fold } from "./read.js";

/** The standard's names are letters and digits, with spaces between them. */
function spell(name: string): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  const whole = (/^\p{L}/u.test(words[0] ?? "") ? words : ["rule", ...words]).join(" ");
  return words.length > 40 ? fold(whole) : whole;
}

/** A token's name, changed so that it can stand in `? … ?` and is not read as a character, as `? U+0041 ?` is. */
function special(name: string): string {
  const words = name.replace(/[?\p{C}]/gu, "_").replace(/\s+/g, " ");
  return words.trim().replace(/^U\+/, "U_") || "_";
}

const ISO_EBNF: Notation = {
  format: "iso-ebnf",
  spell,
  fold,
  token: (name) => ({ token: special(name) }),
  hasCharacterSets: false,
};

export function writeIsoEbnf(grammar: Grammar, report: Report): string {
  const side = ({ symbols }: Rule): string => symbols.flatMap(symbolTexts).join(", ") || "(* empty *)";
  return `${layOut(adaptToNotation(grammar, ISO_EBNF, report), (name) => `${name} =`, side).join(" ;\n")} ;\n`;
}

function symbolTexts(symbol: GrammarSymbol): string[] {
  if (isName(symbol)) return [symbol];
  if ("token" in symbol) return [`? ${symbol.token} ?`];
  return quotedParts((symbol as Literal).literal, (point) => `? U+${hex(point, 4)} ?`);
}
