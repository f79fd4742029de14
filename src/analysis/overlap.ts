import { casesOf, charSetOf, intersect, setOf, type CharSet } from "../grammar/charset.js";
import { symbolKey, type Pattern, type Terminal } from "../grammar/symbol.js";

/** The characters that read best in an example, best first. */
const READABLE = ["az", "09", "AZ", " ~"].map((ends): CharSet => [[ends.charCodeAt(0), ends.charCodeAt(1)]]);

/** A terminal for some input that both `a` and `b` match, or undefined. For `[a-c]` and `[b-d]` it is `"b"`. */
export function overlap(a: Terminal, b: Terminal): Terminal | undefined {
  if (a === b) return a;
  if ("token" in a || "token" in b) return symbolKey(a) === symbolKey(b) ? a : undefined;
  if ("pattern" in a) return "pattern" in b ? memberOf(intersect(charSetOf(a), charSetOf(b))) : inPattern(b, a);
  if ("pattern" in b) return inPattern(a, b);
  if (!a.ignoreCase && !b.ignoreCase) return a.literal === b.literal ? a : undefined;
  return a.literal.toLowerCase() === b.literal.toLowerCase() ? (a.ignoreCase ? b : a) : undefined;
}

function inPattern(terminal: { literal: string; ignoreCase?: true }, pattern: Pattern): Terminal | undefined {
  const { literal, ignoreCase } = terminal;
  if (literal.length > 2 || [...literal].length > 1) return undefined;
  return memberOf(intersect(setOf(ignoreCase ? casesOf(literal) : literal), charSetOf(pattern)));
}

/** One character of a set, as a literal. */
export function memberOf(set: CharSet): { literal: string } | undefined {
  if (set.length === 0) return undefined;
  const best = READABLE.map((kind) => intersect(set, kind)).find((part) => part.length > 0) ?? set;
  return { literal: String.fromCodePoint(best[0]![0]) };
}
