/** The layout of the rules in a `.ne` file: where its arrows, bars and comments stand. */
import type { Span } from "../../../grammar/span.js";
import { lineEnd, type Edit } from "../../../notation/writing/in-place/edits.js";
import type { Statement } from "../read/parse.js";

/** A name, an arrow, and right sides with bars between them. */
export interface RuleStatement {
  readonly name: string;
  readonly start: number;
  readonly sides: Span[];
}

export function ruleStatements(statements: readonly Statement[]): RuleStatement[] {
  const found: RuleStatement[] = [];
  for (const statement of statements.filter((each) => "name" in each)) {
    const { name, span, rules } = statement;
    // The reader cuts a long statement into several, which all start at its name.
    if (found.at(-1)?.start !== span.start) found.push({ name, start: span.start, sides: [] });
    for (const side of rules.items) found.at(-1)!.sides.push(side.span);
  }
  return found;
}

const columnOf = (text: string, offset: number): number => offset - text.lastIndexOf("\n", offset - 1) - 1;
const spacing = (gap: string): string => gap.replace(/#.*/g, "").replace(/\s*\n/g, "\n");

/** What stands between a statement's name and its first side, without comments. */
export const arrowOf = (text: string, { name, start, sides }: RuleStatement): string =>
  spacing(text.slice(start + name.length, sides[0]!.start));

/** What to put between two sides, as `model` has it, in a statement whose first side is at `column`. */
function barOf(text: string, model: RuleStatement | undefined, column: number): string {
  const indent = (width: number): string => `\n${" ".repeat(Math.max(0, Math.min(width, 60)))}`;
  if (!model) return `${indent(column - 2)}| `;
  const [first, second] = model.sides as [Span, Span];
  const bar = spacing(text.slice(first.end, second.start));
  const isAligned = Math.abs(columnOf(text, first.start) - columnOf(text, second.start)) <= 2;
  const shift = isAligned ? column - columnOf(text, first.start) : 0;
  return bar.replace(/\n( *)(?!\s)/, (line, spaces: string) => (shift === 0 ? line : indent(spaces.length + shift)));
}

/** A new statement, laid out like `model`. */
export function newStatement(text: string, head: string, sides: string[], model: RuleStatement | undefined): string {
  return head + sides.join(barOf(text, model, columnOf(head, head.length)));
}

/** The end of the comment that follows an offset on its line, or else that offset. */
export const afterComment = (text: string, offset: number): number =>
  /^\s*#/.test(text.slice(offset, lineEnd(text, offset))) ? lineEnd(text, offset) : offset;

/** Removes a range and the space before it, unless more follows on a line that it begins. */
function cut(text: string, start: number, end: number): Edit {
  let from = start;
  while (/\s/.test(text[from - 1]!)) from--;
  const joinsLines = text.slice(from, start).includes("\n") && text.slice(end, lineEnd(text, end)).trim() !== "";
  return { start: joinsLines ? start : from, end, text: "" };
}

/** Puts texts in the place of each side of a statement. There is at least one text in all. Comments stay. */
export function editSides(text: string, { sides }: RuleStatement, texts: string[][], model?: RuleStatement): Edit[] {
  const bar = barOf(text, model, columnOf(text, sides[0]!.start));
  const barBefore = (index: number): number => {
    const gap = text.slice(sides[index - 1]!.end, sides[index]!.start);
    return sides[index - 1]!.end + gap.replace(/#.*/g, (comment) => " ".repeat(comment.length)).indexOf("|");
  };
  const firstLeft = texts.findIndex((list) => list.length > 0);
  return sides.flatMap(({ start, end }, index): Edit[] => {
    const [first, ...others] = texts[index]!;
    if (first !== undefined) {
      const at = bar.startsWith("\n") ? afterComment(text, end) : end;
      return [
        { start, end, text: first },
        { start: at, end: at, text: others.map((side) => bar + side).join("") },
      ];
    }
    if (index < firstLeft) {
      const [at, next] = [barBefore(index + 1), sides[index + 1]!.start];
      if (!text.slice(end, next).includes("#")) return [{ start, end: next, text: "" }];
      return [cut(text, start, end), { start: at, end: at + 1, text: " " }];
    }
    const at = barBefore(index);
    return text.slice(at, start).includes("#") ? [cut(text, at, at + 1), cut(text, start, end)] : [cut(text, at, end)];
  });
}
