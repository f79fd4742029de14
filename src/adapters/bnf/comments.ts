/** What follows `#`, `;` or `//` is a comment in a file that quotes its terminals, and terminals in any other. */
import { warning, type Report } from "../../grammar/diagnostic.js";
import { spanText } from "../../grammar/span.js";
import { between } from "../../notation/expression.js";
import { commentStart, type Dialect } from "./dialect.js";
import type { Token } from "./lines.js";

/** A line's tokens without its comment. Where the other reading is as likely, it warns. */
export function withoutComment(line: readonly Token[], dialect: Dialect, report: Report): readonly Token[] {
  const start = commentStart(line);
  if (start === line.length) return line;
  const at = between(line[start]!.span, line.at(-1)!.span);
  const rest = line.slice(start + 1);
  if (dialect.quotesTerminals) {
    if (looksLikeGrammar(spanText(at), rest, dialect)) {
      const cure = "put the mark in quotes if it is a terminal, and start each rule on a new line";
      report(warning("skipped-text", "this looks like grammar, but it is read as a comment", { at, cure }));
    }
    return line.slice(0, start);
  }
  const looksLikeWords = /^(?:#|\/\/|;)\s+\p{L}{2,}\s+\p{L}{2,}|^\/\/\s*\p{L}{3,}/u.test(spanText(at));
  if (looksLikeWords && !rest.some(({ value }) => dialect.names.has(value))) {
    const message = "this looks like a comment, but in a file without quotes it is read as terminals";
    const cure = "put a comment on a line of its own, or between `/*` and `*/`";
    report(warning("comment-as-terminals", message, { at, cure }));
  }
  return line;
}

function looksLikeGrammar(comment: string, tokens: readonly Token[], { names }: Dialect): boolean {
  if (/::=|->|→/.test(comment)) return comment.startsWith(";");
  if (/^#x[\da-f]+\b/i.test(comment)) return true;
  return (
    tokens.some(({ kind }) => kind !== "mark") && tokens.every(({ kind, value }) => kind !== "word" || names.has(value))
  );
}
