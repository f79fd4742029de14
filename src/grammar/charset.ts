/** Sets of characters, as sorted ranges of code points that neither overlap nor touch. */
import type { Pattern } from "./symbol.js";

export type Range = readonly [first: number, last: number];
export type CharSet = readonly Range[];

export const LAST_CODE_POINT = 0x10ffff;
export const SURROGATES: CharSet = [[0xd800, 0xdfff]];
export const ASTRAL: CharSet = [[0x10000, LAST_CODE_POINT]];

/** Makes a set from ranges that may overlap and come in any order. */
export function union(ranges: readonly Range[]): CharSet {
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.toSorted((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharSet): CharSet {
  const firsts = [0, ...set.map(([, last]) => last + 1)];
  const between = firsts.map((first, index): Range => [first, (set[index]?.[0] ?? LAST_CODE_POINT + 1) - 1]);
  return between.filter(([first, last]) => first <= last);
}

export const subtract = (set: CharSet, other: CharSet): CharSet => complement(union([...complement(set), ...other]));
export const intersect = (set: CharSet, other: CharSet): CharSet => subtract(set, complement(other));
export const countOf = (set: CharSet): number => set.reduce((count, [first, last]) => count + last - first + 1, 0);

export function setOf(characters: Iterable<string>): CharSet {
  return union([...characters].map((character) => [character.codePointAt(0)!, character.codePointAt(0)!]));
}

export function charactersOf(set: CharSet): string[] {
  return set.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, n) => String.fromCodePoint(first + n)),
  );
}

/** A character, with its other cases where they are one character too. */
export function casesOf(character: string): string[] {
  const cases = new Set([character, character.toLowerCase(), character.toUpperCase()]);
  return [...cases].filter((variant) => [...variant].length === 1);
}

/** What a class in brackets lists for a set. For all characters but `"`, it is negated and lists `"`, as in `[^"]`. */
export function listedForm(set: CharSet): { isNegated: boolean; listed: CharSet } {
  const isNegated = set[0]?.[0] === 0 && set.at(-1)?.[1] === LAST_CODE_POINT && set.length > 1;
  return { isNegated, listed: isNegated ? complement(set) : set };
}

/** What stands between the brackets of a class, given how a notation spells a character there. */
export function classBody(set: CharSet, spell: (point: number) => string): string {
  return set
    .map(([first, last]) => spell(first) + (last > first + 1 ? "-" : "") + (last > first ? spell(last) : ""))
    .join("");
}

export const hex = (point: number, digits = 1): string => point.toString(16).toUpperCase().padStart(digits, "0");

/** A character inside a class of a regular expression. `isWide` says that the expression has the `u` flag. */
export function classCharacter(point: number, isWide: boolean): string {
  const character = String.fromCodePoint(point);
  if (/[\\\]^[-]/.test(character)) return `\\${character}`;
  if (point >= 0x20 && point < 0x7f) return character;
  return isWide && point >= 0xd800 ? `\\u{${hex(point)}}` : `\\u${hex(point, 4)}`;
}

const setsByPattern = new WeakMap<Pattern, CharSet>();

const hasAllSurrogates = (set: CharSet): boolean => set.some(([first, last]) => first <= 0xd800 && last >= 0xdfff);

/** The terminal that matches a set. */
export function patternOf(set: CharSet): Pattern {
  const isWide = (set.at(-1)?.[1] ?? 0) > 0xffff || hasAllSurrogates(set);
  const { isNegated, listed } = listedForm(set);
  const pattern = `[${isNegated ? "^" : ""}${classBody(listed, (point) => classCharacter(point, isWide))}]`;
  const terminal = isWide ? { pattern, flags: "u" } : { pattern };
  setsByPattern.set(terminal, set);
  return terminal;
}

/**
 * Recognises the patterns that match one character. `\u{…}`, `\p{…}` and surrogate pairs are one only with the `u`
 * flag.
 */
function oneCharacter(flags: "u" | ""): RegExp {
  const wideEscapes = flags && String.raw`u\{\w+\}|[pP]\{[\w=]+\}|`;
  const atom = String.raw`(?:\[(?:\\[^]|[^\\\]])*\]|\\(?:${wideEscapes}u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|[^bBc1-9])|[^\\^$*+?()[|])`;
  const choice = String.raw`(?:\(\?[!=]${atom}\))*${atom}`;
  return new RegExp(String.raw`^(?:${choice}(?:\|${choice})*|\((?:\?:)?${choice}(?:\|${choice})*\))$`, flags);
}

const [ONE_UNIT, ONE_CODE_POINT] = [oneCharacter(""), oneCharacter("u")];

/** Whether a regular expression is valid, and can only ever match one character. */
export function isOneCharacter({ pattern, flags = "" }: Pattern): boolean {
  try {
    const shape = flags.includes("u") ? ONE_CODE_POINT : ONE_UNIT;
    return /^[isu]*$/.test(flags) && shape.test(pattern) && Boolean(new RegExp(pattern, flags));
  } catch {
    return false;
  }
}

const alphabets = new Map<Range, string>();
// High and low surrogates are in different blocks, so that no two of them form a pair in a block's text.
const BLOCKS: readonly Range[] = [[0, 0xdbff], [0xdc00, 0xffff], ASTRAL[0]!];

/**
 * The characters that a pattern matches, found by running it over all of Unicode. Without the `u` flag, `[^"]` matches
 * both halves of any character past U+FFFF. So a pattern that matches every surrogate gets those characters too.
 */
export function charSetOf(terminal: Pattern): CharSet {
  let set = setsByPattern.get(terminal);
  if (set) return set;
  const { pattern, flags = "" } = terminal;
  const isWide = flags.includes("u");
  const stretches = new RegExp(`(?:${pattern}){1,4096}`, `${flags}g`);
  const ranges: Range[] = [];
  for (const block of isWide ? BLOCKS : BLOCKS.slice(0, 2)) {
    if (!alphabets.has(block)) alphabets.set(block, charactersOf([block]).join(""));
    const width = block[0] > 0xffff ? 2 : 1;
    for (const { index, 0: stretch } of alphabets.get(block)!.matchAll(stretches)) {
      ranges.push([block[0] + index / width, block[0] + (index + stretch.length) / width - 1]);
    }
  }
  set = union(ranges);
  if (!isWide && hasAllSurrogates(set)) set = union([...set, ...ASTRAL]);
  setsByPattern.set(terminal, set);
  return set;
}
