import { fail, quote } from "../../grammar/diagnostic.js";
import { enforce } from "../../grammar/limits.js";
import type { SourceFile, Span } from "../../grammar/span.js";

/** What the actions of a Peggy grammar find in `options`. */
export interface ParserTools {
  /** Turns Peggy's `range()` into a span. */
  span(range: { start: number; end: number }): Span;
  /** The name of the rule that is being read, which the grammar sets for messages. */
  rule: string | undefined;
  /** A grammar calls these as it enters and leaves a bracket, which keeps its recursion within the limit. */
  enter(offset: number): true;
  leave(): true;
}

interface PeggyError extends Error {
  readonly location?: { start: { offset: number }; end: { offset: number } };
  readonly expected?: unknown;
  readonly found?: string | null;
}

/** Runs a parser that Peggy made, and turns its syntax errors into ours. The caller vouches for the type. */
export function parseWith<Tree>(
  parse: (text: string, options: object) => unknown,
  source: SourceFile,
  options: object = {},
): Tree {
  let depth = 0;
  const tools: ParserTools = {
    ...options,
    span: ({ start, end }) => ({ source, start, end }),
    rule: undefined,
    enter: (offset) => (enforce("nesting", ++depth, tools.rule, { source, start: offset, end: offset }), true),
    leave: () => (depth--, true),
  };
  try {
    return parse(source.text, tools) as Tree;
  } catch (error) {
    const { location, expected, found, message } = error as PeggyError;
    if (!location) throw error;
    // At the end of the text, the place to look at is the last thing that was typed.
    const start = Math.min(location.start.offset, source.text.trimEnd().length);
    const what = found
      ? found === "\n"
        ? "end of line"
        : quote(String.fromCodePoint(source.text.codePointAt(location.start.offset)!))
      : "end of file";
    const wanted = /^Expected (.*) but .* found\.$/s.exec(message)?.[1];
    return fail("syntax-error", expected && wanted ? `unexpected ${what}; expected ${wanted}` : message, {
      at: { source, start, end: Math.max(start, location.end.offset) },
    });
  }
}
