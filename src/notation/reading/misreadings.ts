/** Warnings about text that is valid, but that its author probably meant differently. */
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import { spanText, type Span } from "../../grammar/span.js";

/** What a regular expression or a programming language would take for an escape, in quoted text or in a set. */
const ESCAPE = /^.(?:\\[nrt])+.$|^\[.*\\[nrtdsw]|\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2})/;

export class Misreadings {
  private hasWarnedOfBackslash = false;

  constructor(private readonly report: Report) {}

  /** For quoted text or a set, in a notation that has no escapes. */
  backslash(at: Span, cure: string): void {
    if (this.hasWarnedOfBackslash || !ESCAPE.test(spanText(at))) return;
    this.hasWarnedOfBackslash = true;
    const message = `this notation has no escapes, so the backslash in ${quote(spanText(at))} is read as a backslash`;
    this.report(warning("literal-backslash", message, { at, cure }));
  }

  /** For `"a" - "z"`, which takes nothing away, and so was meant as a range. */
  difference(at: Span, cure: string): void {
    if (!/^(["']).\1\s*-\s*(["']).\2$/u.test(spanText(at))) return;
    const characters = [...spanText(at)];
    if (characters[1]! >= characters.at(-2)!) return;
    const message = `${quote(spanText(at))} is read as a difference, which leaves the first character, and not as a range`;
    this.report(warning("range-as-difference", message, { at, cure }));
  }

  /** For `a ++ b` and `a ** b`, which some tools read as a list with a separator. */
  doubledRepeat(at: Span): void {
    const message = `${quote(spanText(at))} is read as a repeat of a repeat, and not as a list with a separator`;
    this.report(warning("doubled-repeat", message, { at, cure: 'write such a list as `item ("," item)*`' }));
  }

  /** For square brackets that could hold an option. */
  characterSet(at: Span, cure: string): void {
    this.report(warning("character-range", `${quote(spanText(at))} is read as a set of characters`, { at, cure }));
  }
}
