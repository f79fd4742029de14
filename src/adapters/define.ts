import { fail, quote } from "../grammar/diagnostic.js";
import { createGrammar, freeze, type Grammar } from "../grammar/grammar.js";
import type { GrammarSymbol } from "../grammar/symbol.js";
import { isEpsilon } from "../notation/reading/text.js";

const ITEM = /"[^"]*"(?![^\s|])|'[^']*'(?![^\s|])|<\w[^<>|]*(?<! )>(?![^\s|])|\||[^\s|]+/g;

const withoutBrackets = (name: string): string => (/^<\w.*>$/.test(name) ? name.slice(1, -1) : name);

/**
 * Makes a grammar from an object that maps each name to its right sides, such as `{ S: "'(' S ')' S |" }`. The first
 * key is the start, and an empty right side is epsilon. Quoted text and punctuation are literals. A word that is not a
 * key is a token, unless it spells epsilon.
 */
export function defineGrammar(definitions: Readonly<Record<string, string>>): Grammar {
  if (typeof definitions !== "object" || definitions === null || Array.isArray(definitions)) {
    fail("invalid-option", 'expected an object of right sides, such as { S: "a S |" }');
  }
  const names = new Set(Object.keys(definitions).map(withoutBrackets));
  const symbolsOf = (written: string): GrammarSymbol[] => {
    const item = withoutBrackets(written);
    if (names.has(item)) return [item];
    if (/^(".*"|'.*')$/s.test(item)) return item.length > 2 ? [{ literal: item.slice(1, -1) }] : [];
    if (isEpsilon(item)) return [];
    return [/[\p{L}\p{N}_]/u.test(item) ? { token: item } : { literal: item }];
  };
  const origins = Object.entries(definitions).flatMap(([name, text]) => {
    if (typeof text !== "string") fail("invalid-option", `the right side of ${quote(name)} must be a string`);
    const sides: GrammarSymbol[][] = [[]];
    for (const item of text.match(ITEM) ?? []) {
      if (item === "|") sides.push([]);
      else sides.at(-1)!.push(...symbolsOf(item));
    }
    return sides.map((symbols) => ({ name: withoutBrackets(name), symbols }));
  });
  return freeze(createGrammar(origins));
}
