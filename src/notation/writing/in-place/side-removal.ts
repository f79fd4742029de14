import { lineEnd, type Edit } from "./edits.js";
import type { Paragraph } from "./written-rules.js";
/** Removes a right side with one bar beside it. A comment about another right side stays. */
export function sideRemoval(text: string, sides: Paragraph["sides"], at: number, followsOne: boolean): Edit[] {
  const { start, end } = sides[at]!;
  if (!followsOne) {
    const gap = text.slice(end, sides[at + 1]!.start);
    // With nothing written here, the space after the arrow may be missing.
    return [
      {
        start,
        end: end + (/^[^]*(?:[|/!∣│]|\\mid)\s*/.exec(gap)?.[0].length ?? 0),
        text: start === end && /\S/.test(text[start - 1]!) && /^\s/.test(gap) ? " " : "",
      },
    ];
  }
  const gap = text.slice(sides[at - 1]!.end, start);
  const [, bar = ""] =
    /(\s*(?:[|!∣│]|\\mid|(?<![*/])\/(?![*/]))\s*(?:\/\*[^]*?\*\/\s*|\(\*[^]*?\*\)\s*)?)$/.exec(gap) ?? [];
  // After a comment that runs to the end of its line, the line break has to stay.
  const staysBroken =
    gap.length > bar.length && bar.includes("\n") && text.slice(end, lineEnd(text, end)).trim() !== "";
  return [
    {
      start: start - bar.length,
      end,
      text:
        staysBroken || (start === end && bar.endsWith("\n" + /[ \t]*$/.exec(bar)![0]))
          ? /\n[ \t]*(?![^]*\n)/.exec(bar)![0]
          : "",
    },
  ];
}
