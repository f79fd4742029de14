/** Reads `S -> aSb` and `E' -> +TE'`, in which no spaces stand between the symbols. */
import { warning, type Report } from "../../grammar/diagnostic.js";
import { spanText } from "../../grammar/span.js";
import { mayBeEpsilon } from "../../notation/reading/epsilon.js";
import { isEpsilon } from "../../notation/reading/text.js";
import { isMark, touches, type RawRule, type Token } from "./lines.js";

/** Whether each name is a capital, with no more than a number or primes after it. */
export const hasLetterNames = (rules: readonly RawRule[]): boolean =>
  rules.every(({ name }) => name.kind === "word" && /^\p{Lu}(?:_?\p{N}+|_\p{L})?['′″]*$/u.test(name.value));

/** The symbols of a word. Digits belong to the capital before them if that gives a rule's name. */
export function lettersOf(word: string, names: ReadonlySet<string>): string[] {
  const parts = word.match(/\p{Lu}(?:_?\p{N}{1,3}|_\p{L})?['′″]*|\p{Ll}+|./gsu) ?? [];
  return parts.flatMap((part) => {
    if (names.has(part) || /^(?:id|num|.['′″]+)$/u.test(part) || isEpsilon(part)) return part;
    const name = [3, 2].map((length) => part.slice(0, length)).find((start) => names.has(start)) ?? "";
    return [...(name ? [name] : []), ...part.slice(name.length)];
  });
}

/** The names that can stand inside a word, if words are to be split. */
export function namesInWords(rules: readonly RawRule[], report: Report): ReadonlySet<string> | undefined {
  if (!hasLetterNames(rules)) return undefined;
  const names = new Set(rules.map(({ name }) => name.value));
  // A new start `S0` stands on no right side, so `0S0` has three symbols.
  const start = rules[0]!.name.value;
  if (/^.0$/u.test(start) && rules[0]!.lines[0]![0]?.value === start[0]) names.delete(start);
  const lines = rules.flatMap((rule) => rule.lines);
  const joined = lines.flat().filter(({ kind, value }) => {
    if (kind !== "word" || names.has(value) || isEpsilon(value) || mayBeEpsilon(value)) return false;
    return lettersOf(value, names).some((letter) => names.has(letter));
  });
  if (joined.length === 0) return undefined;
  // Among spaced rules, `aSb` probably lacks its spaces, while `NUMBER` and `Then` are probably tokens.
  const suspects = joined.filter(
    ({ value }) =>
      lettersOf(value, names).every((letter) => names.has(letter) || !/\p{Lu}/u.test(letter)) &&
      !/^\p{Lu}\p{Ll}{2}/u.test(value),
  );
  const isSpaced = (token: Token, index: number, line: readonly Token[]): boolean =>
    index > 0 && !isMark(token, "|") && !isMark(line[index - 1], "|") && !touches(line[index - 1], token);
  const spaced = lines.flatMap((line) =>
    line.flatMap((token, index) => (isSpaced(token, index, line) ? [[line[index - 1]!, token]] : [])),
  );
  const spacedWords = spaced.filter((pair) => pair.every(({ kind }) => kind === "word"));
  const hasKeywords = spaced.flat().some(({ value }) => /^\p{Ll}{2,}$/u.test(value) && !/^(?:id|num)$/.test(value));
  if (
    spaced.length === 0 ||
    (suspects.length === joined.length && spacedWords.length < joined.length && !hasKeywords)
  ) {
    const { value, span } = joined[0]!;
    const message = `the symbols have no spaces between them, so each character is read as one: \`${value}\` is \`${lettersOf(value, names).join(" ")}\``;
    report(warning("words-split", message, { at: span, cure: "put spaces between the symbols to say so yourself" }));
    return names;
  }
  if (suspects[0]) {
    const [at, cure] = [suspects[0].span, "if it is several symbols, put spaces between them"];
    report(warning("words-joined", `\`${spanText(at)}\` is read as one token`, { at, cure }));
  }
  return undefined;
}
