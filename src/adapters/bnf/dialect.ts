/**
 * Decides what a BNF file's punctuation means. In a file that quotes its terminals, `(` opens a group, and in any other
 * it is a terminal.
 */
import { warning, type Report } from "../../grammar/diagnostic.js";
import { spanText } from "../../grammar/span.js";
import { isEpsilon } from "../../notation/reading/text.js";
import { isEllipsis } from "./ellipsis.js";
import { isMark, touches, type RawRule, type Token } from "./lines.js";

export interface Dialect {
  readonly names: ReadonlySet<string>;
  readonly quotesTerminals: boolean;
  /** The punctuation that is read as operators, besides `|`. */
  readonly operators: string;
  /** `...` repeats what stands before it, and `{ }` only groups. */
  readonly repeatsWithDots: boolean;
  /** `aSb` is three symbols. */
  readonly splitsWords: boolean;
  /** Every nonterminal is in angle brackets, so that a bare word is a terminal. */
  readonly bracketsNames: boolean;
}

/** The index at which a line's trailing comment would start, or its length. */
export function commentStart(tokens: readonly Token[]): number {
  const index = tokens.findIndex(
    (token, at) => isMark(token, "#;") || (isMark(token, "/") && isMark(tokens[at + 1], "/")),
  );
  return index < 0 ? tokens.length : index;
}

export function detectDialect(rules: readonly RawRule[], report: Report): Dialect {
  const lines = rules.flatMap((rule) => rule.lines);
  const tokens = lines.flat();
  const names = new Set(rules.map(({ name }) => name.value));
  // `""` alone is only a way to spell epsilon, and an apostrophe in a comment quotes nothing.
  const quotesTerminals = lines.some((line) =>
    line.slice(0, commentStart(line)).some(({ kind, value }) => kind === "quoted" && value !== ""),
  );
  const isClassic = !quotesTerminals && rules.some(({ arrow }) => /^(?:[:∷]+=|⩴)$/.test(arrow));
  const isDots = (token: Token, index: number): boolean =>
    isEllipsis(token) && (tokens[index - 1]?.kind === "bracketed" || isMark(tokens[index - 1], "}]"));
  const repeatsWithDots = (quotesTerminals || isClassic) && tokens.some(isDots);

  const bracket =
    isClassic &&
    rules
      .flatMap(({ lines }) => (isUnspacedPunctuation(lines.flat()) ? [] : lines.flat()))
      .find((token) => isMark(token, "[{") || token.kind === "range");
  if (bracket) {
    const braces = repeatsWithDots ? "`{ }` as a group and `...` as a repeat" : "and `{ }` as a repeat";
    const cure = "if the brackets are terminals, put the file's terminals in quotes";
    const message = `no terminal is quoted, so \`[ ]\` is read as an option, ${braces}`;
    report(warning("brackets-as-operators", message, { at: bracket.span, cure }));
  }
  return {
    names,
    quotesTerminals,
    operators: quotesTerminals ? "()[]{}?*+" : isClassic ? "[]{}" : "",
    repeatsWithDots,
    splitsWords: !quotesTerminals && splitsWords(rules, names, report),
    bracketsNames:
      rules.every(({ name }) => name.kind === "bracketed") && tokens.some(({ kind }) => kind === "bracketed"),
  };
}

export function isUnspacedPunctuation(tokens: readonly Token[]): boolean {
  return (
    tokens.length > 0 &&
    tokens.every((token, index) => token.kind === "mark" && (index === 0 || touches(tokens[index - 1], token)))
  );
}

function splitsWords(rules: readonly RawRule[], names: ReadonlySet<string>, report: Report): boolean {
  if (!rules.every(({ name }) => name.kind === "word" && /^\p{Lu}[\d'′]*$/u.test(name.value))) return false;
  const lines = rules.flatMap((rule) => rule.lines);
  const holdsName = ({ kind, value }: Token): boolean =>
    kind === "word" && !names.has(value) && !isEpsilon(value) && [...value].some((letter) => names.has(letter));
  const joined = lines.flat().find(holdsName);
  if (!joined) return false;
  const isSpaced = (token: Token, index: number, line: readonly Token[]): boolean =>
    index > 0 && !isMark(token, "|") && !isMark(line[index - 1], "|") && !touches(line[index - 1], token);
  if (![...names].some((name) => name.length > 1) && !lines.some((line) => line.some(isSpaced))) {
    const message = `the symbols have no spaces between them, so each character is read as one: \`${joined.value}\` is \`${[...joined.value].join(" ")}\``;
    report(
      warning("words-split", message, { at: joined.span, cure: "put spaces between the symbols to say so yourself" }),
    );
    return true;
  }
  // Among spaced rules, `aSb` probably lacks its spaces, while `NUMBER` is probably a token.
  const suspect = lines
    .flat()
    .find(
      (token) =>
        holdsName(token) &&
        [...token.value].every((letter) => names.has(letter) || !/\p{Lu}/u.test(letter)) &&
        !/^\p{Lu}\p{Ll}{2}/u.test(token.value),
    );
  if (suspect) {
    const cure = "if it is several symbols, put spaces between them";
    report(warning("words-joined", `\`${spanText(suspect.span)}\` is read as one token`, { at: suspect.span, cure }));
  }
  return false;
}
