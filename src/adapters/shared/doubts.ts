/** Warnings about text that is valid, but that its writer has probably meant in another way. */
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import { spanText, type Span } from "../../grammar/span.js";

export class Doubts {
  private hasWarnedOfBackslash = false;

  constructor(private readonly report: Report) {}

  /** For quoted text or a set, in a notation that has no escapes. */
  backslash(at: Span, cure: string): void {
    if (this.hasWarnedOfBackslash || !/^.(?:\\[nrt])+.$|^\[.*\\[nrt]/.test(spanText(at))) return;
    this.hasWarnedOfBackslash = true;
    const message = `this notation has no escapes, so the backslash in ${quote(spanText(at))} is read as a backslash`;
    this.report(warning("literal-backslash", message, { at, cure }));
  }

  /** For square brackets that could hold an option. */
  characterSet(at: Span, cure: string): void {
    this.report(warning("character-range", `${quote(spanText(at))} is read as a set of characters`, { at, cure }));
  }
}
