/** Backslash escapes, which neither EBNF has, but which many files in them use. */
import { charSetOf, type CharSet } from "../../grammar/charset.js";

const LETTERS: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t", f: "\f", v: "\v", 0: "\0" };
const ESCAPE = /\\(?:u\{([\da-fA-F]{1,5}|10[\da-fA-F]{4})\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|([nrtfv0\\"']))/g;

/** Quoted text on one line, in which a backslash takes the next character with it. */
export const QUOTED_WITH_ESCAPES = /(?:"""|''')(?=[ \t\n|,;)])|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/;
/** The same without escapes. In both, `"""` is a quote. */
export const QUOTED = /(?:"""|''')(?=[ \t\n|,;)])|"[^"\n]*"|'[^'\n]*'/;

/** A backslash that starts no known escape stays a backslash. */
export function withoutEscapes(text: string): string {
  return text.replace(ESCAPE, (_, wide?: string, unit?: string, byte?: string, letter?: string) =>
    letter ? (LETTERS[letter] ?? letter) : String.fromCodePoint(parseInt((wide ?? unit ?? byte)!, 16)),
  );
}

/** The characters of `\d`, `\s` or `\w`. */
export const escapedSet = (pattern: string): CharSet => charSetOf({ pattern: `[${pattern}]` });

/**
 * Whether backslashes are escapes. They are if the quotes pair up better that way. Where both ways do, they are only if
 * the format was guessed, and nothing shows that the file keeps to its standard, as `"\"` and `#xA` do.
 */
export function usesEscapes(text: string, isGuessed = false): boolean {
  const lines = text.split("\n").filter((line) => line.includes("\\") && line.length < 2000);
  const strays = (quoted: RegExp): number => {
    const parts = new RegExp(String.raw`${quoted.source}|\[[^\]\n]*\]|\(\*.*|/[*/].*`, "g");
    return lines.filter((line) => /["'\\]/.test(line.replace(parts, ""))).length;
  };
  const lead = strays(QUOTED) - strays(QUOTED_WITH_ESCAPES);
  if (lead !== 0 || lines.length === 0 || !isGuessed) return lead > 0;
  const quoted = lines.flatMap((line) => line.match(new RegExp(QUOTED.source, "g")) ?? []);
  return !/#x[\dA-F]|\? U\+/.test(text) && !quoted.some((part) => /[^\\]\\.$/.test(part));
}
