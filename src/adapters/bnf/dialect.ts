/**
 * Decides what a BNF file's punctuation means. In a file that quotes its terminals, `(` opens a group, and in any other
 * it is a terminal.
 */
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import { spanText } from "../../grammar/span.js";
import { isEllipsis } from "./ellipsis.js";
import { namesInWords } from "./letters.js";
import { isMark, touches, type RawRule, type Token } from "./lines.js";
import { findOperators } from "./operators.js";

export interface Dialect {
  readonly names: ReadonlySet<string>;
  readonly quotesTerminals: boolean;
  /** The punctuation that is read as operators, besides `|`. */
  readonly operators: string;
  /** The single marks that are operators too, in a file without quotes. */
  readonly operatorMarks: ReadonlySet<Token>;
  /** `...` repeats what stands before it, and `{ }` only groups. */
  readonly repeatsWithDots: boolean;
  /** Where `aSb` is three symbols, the names that a word can hold. */
  readonly namesInWords: ReadonlySet<string> | undefined;
  /** Every nonterminal is in angle brackets, so that a bare word is a terminal. */
  readonly bracketsNames: boolean;
}

/** The index at which a line's trailing comment would start, or its length. */
export function commentStart(tokens: readonly Token[]): number {
  const index = tokens.findIndex(
    (token, at) =>
      isMark(token, "#;") ||
      (isMark(token, "/-") &&
        isMark(tokens[at + 1], token.value) &&
        (token.value === "/" || tokens[at + 2]?.kind === "word")),
  );
  return index < 0 ? tokens.length : index;
}

/** `""` alone is only a way to spell epsilon, and an apostrophe in a comment quotes nothing. */
export function hasQuotes(rules: readonly RawRule[]): boolean {
  const isQuoted = ({ kind, value }: Token): boolean => kind === "quoted" && value !== "";
  return rules.some(({ lines }) => lines.some((line) => line.slice(0, commentStart(line)).some(isQuoted)));
}

export function detectDialect(rules: readonly RawRule[], report: Report): Dialect {
  const tokens = rules.flatMap((rule) => rule.lines.flat());
  const names = new Set(rules.map(({ name }) => name.value));
  const quotesTerminals = hasQuotes(rules);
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
  const operatorMarks = quotesTerminals ? new Set<Token>() : findOperators(rules, names);
  const operator = tokens.find((token) => operatorMarks.has(token) && !(isClassic && isMark(token, "[]{}")));
  if (operator) {
    const message = `no terminal is quoted, but this ${quote(spanText(operator.span))} is read as an operator, like each \`?\`, \`*\` or \`+\` right after a symbol, and all parentheses that hold a \`|\` or are repeated`;
    const cure = "put the file's terminals in quotes to tell them from its operators";
    report(warning("brackets-as-operators", message, { at: operator.span, cure }));
  }
  return {
    names,
    operatorMarks,
    quotesTerminals,
    operators: quotesTerminals ? "()[]{}?*+" : isClassic ? "[]{}" : "",
    repeatsWithDots,
    namesInWords: quotesTerminals ? undefined : namesInWords(rules, report),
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
