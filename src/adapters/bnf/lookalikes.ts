/**
 * Warns of text such as `a..z` in a file without quotes. It is read as terminals, but was probably meant as an
 * operator.
 */
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import { spanText, type Span } from "../../grammar/span.js";
import { between } from "../../notation/expression.js";
import { isEpsilon } from "../../notation/reading/text.js";
import { commentStart, type Dialect } from "./dialect.js";
import { isMark, touches, type RawRule, type Token } from "./lines.js";
import { isPostfix } from "./operators.js";

interface Lookalike {
  readonly meaning: string;
  readonly cure: string;
  /** How many tokens it has if it starts at the index, or else 0. */
  readonly lengthAt: (line: readonly Token[], index: number, dialect: Dialect) => number;
}

const isEdge = (token: Token | undefined): boolean => token === undefined || isMark(token, "|");
const isCharacter = (token: Token | undefined): boolean => token?.kind === "word" && token.value.length === 1;

const LOOKALIKES: readonly Lookalike[] = [
  {
    meaning: "an option or a repeat",
    cure: "`?`, `*` and `+` are always operators in a file that quotes its terminals",
    lengthAt(line, index, { names, operatorMarks }) {
      const isItem = line[index]!.kind === "bracketed" || names.has(line[index]!.value) || isMark(line[index], ")]}");
      return isItem && isPostfix(line, index + 1) && !operatorMarks.has(line[index + 1]!) ? 2 : 0;
    },
  },
  {
    meaning: "a choice in parentheses",
    cure: "parentheses always group in a file that quotes its terminals",
    lengthAt(line, index, { operatorMarks }) {
      if (!isMark(line[index], "(") || operatorMarks.has(line[index]!)) return 0;
      const length = line.slice(index + 1, index + 20).findIndex((token) => isMark(token, "()")) + 2;
      const hasChoice = length > 4 && line.slice(index + 2, index + length - 2).some(isEdge);
      return hasChoice && isMark(line[index + length - 1], ")") ? length : 0;
    },
  },
  {
    meaning: "an empty alternative",
    cure: "write `|` between all the alternatives",
    lengthAt: (line, index) => (isMark(line[index], "/,") && isEpsilon(line[index + 1]?.value ?? "") ? 2 : 0),
  },
  {
    meaning: "a probability",
    cure: "probabilities are read in NLTK's notation, as in `S -> 'a' S [0.5]`",
    lengthAt(line, index) {
      const text = line.slice(index, index + 6).map(({ value }) => value);
      return /^(?:[([] )?0 \. \d+(?: [)\]])?$/.test(text.join(" ")) ? text.length : 0;
    },
  },
  {
    meaning: "a range",
    cure: 'a range is written `a | ... | z`, or `"a".."z"` in a file that quotes its terminals',
    lengthAt(line, index, { names }) {
      if (!isEdge(line[index - 1]) || !isCharacter(line[index]) || names.has(line[index]!.value)) return 0;
      const [first, dot, second, last, next] = line.slice(index, index + 5);
      const isRange = isMark(dot, ".") && isMark(second, ".") && isCharacter(last) && first!.value < last!.value;
      return isRange && isEdge(next) ? 4 : 0;
    },
  },
];

/** Warns once of each kind. */
export function checkLookalikes(rules: readonly RawRule[], dialect: Dialect, report: Report): void {
  const lines = rules.flatMap((rule) => rule.lines);
  if (dialect.quotesTerminals) return checkUnquotedTerminals(lines, report);
  for (const lookalike of LOOKALIKES) {
    const at = find(lookalike, lines, dialect);
    if (!at) continue;
    const message = `${quote(spanText(at))} looks like ${lookalike.meaning}, but it is not read as such`;
    report(warning("notation-as-terminal", message, { at, cure: lookalike.cure }));
  }
}

/** In `E -> E + T | ( E ) | 'id'`, the marks are operators, but the author probably quoted only the words. */
function checkUnquotedTerminals(lines: RawRule["lines"], report: Report): void {
  const quoted = new Set(
    lines.flatMap((line) => line.flatMap(({ kind, value }) => (kind === "quoted" ? [...value] : []))),
  );
  const isName = (token: Token | undefined): boolean => token?.kind === "word" || token?.kind === "bracketed";
  const isSuspect = (mark: Token, index: number, line: readonly Token[]): boolean => {
    const [before, after] = [line[index - 1], line[index + 1]];
    if (quoted.has(mark.value) || !isName(after)) return false;
    if (isMark(mark, "("))
      return isEdge(before) && isMark(line[index + 2], ")") && isEdge(line[index + 3]) && !quoted.has(")");
    return isMark(mark, "*+") && isName(before) && touches(before, mark) === touches(mark, after);
  };
  const [mark] = lines.flatMap((line) => line.slice(0, commentStart(line)).filter(isSuspect));
  if (!mark) return;
  const message = `the file quotes its terminals, so this ${quote(mark.value)} is read as an operator`;
  report(warning("punctuation-as-notation", message, { at: mark.span, cure: "put it in quotes if it is a terminal" }));
}

function find({ lengthAt }: Lookalike, lines: RawRule["lines"], dialect: Dialect): Span | undefined {
  for (const line of lines) {
    for (let index = 0; index < line.length; index++) {
      const length = lengthAt(line, index, dialect);
      if (length > 0) return between(line[index]!.span, line[index + length - 1]!.span);
    }
  }
  return undefined;
}
