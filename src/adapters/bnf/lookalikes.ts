/**
 * Warns of text such as `a..z` in a file without quotes. It is read as terminals, but was probably meant as an
 * operator.
 */
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import { spanText, type Span } from "../../grammar/span.js";
import { between } from "../../notation/expression.js";
import type { Dialect } from "./dialect.js";
import { isMark, touches, type RawRule, type Token } from "./lines.js";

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
    meaning: "epsilon",
    cure: "write `ε` or nothing for an empty right side",
    lengthAt(line, index, { names }) {
      const [first, second] = [line[index]!, line[index + 1]];
      if (isMark(first, "\\") && touches(first, second) && /^(?:(?:var)?epsilon|lambda)$/.test(second!.value)) return 2;
      const isAlone = isEdge(line[index - 1]) && isEdge(second);
      return Number(isAlone && /^[∈∊єЄ]$/.test(first.value) && !names.has(first.value));
    },
  },
  {
    meaning: "an option or a repeat",
    cure: "`?`, `*` and `+` are operators only in a file that quotes its terminals",
    lengthAt(line, index, { operators }) {
      const [item, mark, next] = [line[index]!, line[index + 1], line[index + 2]];
      const isItem = operators !== "" && (item.kind === "bracketed" || isMark(item, "]}"));
      return isItem && isMark(mark, "?*+") && touches(item, mark) && (isEdge(next) || !touches(mark, next)) ? 2 : 0;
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
  if (dialect.quotesTerminals) return;
  const lines = rules.flatMap((rule) => rule.lines);
  for (const lookalike of LOOKALIKES) {
    const at = find(lookalike, lines, dialect);
    if (!at) continue;
    const message = `${quote(spanText(at))} looks like ${lookalike.meaning}, but it is not read as such`;
    report(warning("notation-as-terminal", message, { at, cure: lookalike.cure }));
  }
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
