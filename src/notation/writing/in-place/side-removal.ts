/** Removes a right side with one bar beside it. A comment about another right side stays. */
import { lineEnd, type Edit } from "./edits.js";
import type { Paragraph } from "./written-rules.js";

const UP_TO_LAST_BAR = /^[^]*(?:[|/!∣│]|\\mid)\s*/;
/** The bar at the end of a text, with the blanks around it and a comment after it. */
const FINAL_BAR = /\s*(?:[|!∣│]|\\mid|(?<![*/])\/(?![*/]))\s*(?:\/\*[^]*?\*\/\s*|\(\*[^]*?\*\)\s*)?$/;
const LAST_LINE_BREAK = /\n[ \t]*(?![^]*\n)/;

/** `followsOne`: a right side before this one stays, so the bar before it goes. Otherwise the bar after it does. */
export function sideRemoval(text: string, sides: Paragraph["sides"], at: number, followsOne: boolean): Edit {
  const { start, end } = sides[at]!;
  const isUnwritten = start === end;
  if (!followsOne) {
    const gap = text.slice(end, sides[at + 1]!.start);
    const needsSpace = isUnwritten && /\S/.test(text[start - 1]!) && /^\s/.test(gap);
    return { start, end: end + (UP_TO_LAST_BAR.exec(gap)?.[0].length ?? 0), text: needsSpace ? " " : "" };
  }
  const gap = text.slice(sides[at - 1]!.end, start);
  const bar = FINAL_BAR.exec(gap)?.[0] ?? "";
  // After a comment that runs to the end of its line, the line break has to stay.
  const followsComment = gap.length > bar.length && text.slice(end, lineEnd(text, end)).trim() !== "";
  const keepsBreak = followsComment || (isUnwritten && /\n[ \t]*$/.test(bar));
  return { start: start - bar.length, end, text: (keepsBreak && LAST_LINE_BREAK.exec(bar)?.[0]) || "" };
}
