import type { Report } from "../../grammar/diagnostic.js";
import type { Grammar } from "../../grammar/grammar.js";
import { isName, type GrammarSymbol, type Literal } from "../../grammar/symbol.js";
import { isEpsilon } from "../../notation/reading/text.js";
import { adaptToNotation, layOut, type Notation } from "../../notation/writing/adapt.js";

/** A name, changed so that it can stand between angle brackets. */
function spell(name: string): string {
  const inner = name
    .replace(/[<>⟨⟩〈〉\u2329\u232a|\p{C}]/gu, "_")
    .replace(/\s+/g, " ")
    .trim();
  return /^[\p{L}\p{N}_]/u.test(inner) && inner.codePointAt(0)! <= 0xffff ? inner : `_${inner}`;
}

const BNF: Notation = {
  format: "bnf",
  spell,
  token: (name) => ({ token: isEpsilon(spell(name)) ? `${spell(name)}_` : spell(name) }),
  hasCharacterSets: false,
  // A rule of this name would turn the empty right sides into uses of it.
  reserved: ["ε"],
};

export function writeBnf(grammar: Grammar, report: Report): string {
  const side = ({ symbols }: { symbols: readonly GrammarSymbol[] }): string => symbols.map(symbolText).join(" ") || "ε";
  return `${layOut(adaptToNotation(grammar, BNF, report), (name) => `<${name}> ::=`, side).join("\n")}\n`;
}

function symbolText(symbol: GrammarSymbol): string {
  if (isName(symbol)) return `<${symbol}>`;
  if ("token" in symbol) return /^\w+$/.test(symbol.token) ? symbol.token : `<${symbol.token}>`;
  const { literal } = symbol as Literal;
  const mark = literal.includes('"') && !literal.includes("'") ? "'" : '"';
  const names: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\" };
  const escaped = literal.replace(/[\\"\p{C}\u2028\u2029]/gu, (character) => {
    if (character === '"') return mark === '"' ? "\\x22" : character;
    return names[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`;
  });
  return mark + escaped + mark;
}
