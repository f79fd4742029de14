import { fail, quote } from "../../grammar/diagnostic.js";
import { enforce } from "../../grammar/limits.js";
import type { SourceFile, Span } from "../../grammar/span.js";
import { Builder } from "./build.js";

/** What the code in a `.peggy` file finds in `options`. */
interface ParserTools {
  readonly build: Builder;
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

interface ParseOptions {
  /** The text to parse instead of the source's. Every character must have the same offset in both. */
  readonly text?: string;
  /** The grammar finds everything else in its `options`. */
  readonly [name: string]: unknown;
}

/** Runs a parser that Peggy made, and turns its syntax errors into ours. The caller vouches for the type. */
export function parseWith<Tree>(
  parse: (text: string, options: object) => unknown,
  source: SourceFile,
  options: ParseOptions = {},
): Tree {
  let depth = 0;
  const tools: ParserTools = {
    ...options,
    build: new Builder(source, options.text),
    rule: undefined,
    enter: (offset) => (enforce("nesting", ++depth, tools.rule, { source, start: offset, end: offset }), true),
    leave: () => (depth--, true),
  };
  try {
    return parse(options.text ?? source.text, tools) as Tree;
  } catch (error) {
    return rethrow(error, source);
  }
}

/** Throws a syntax error of Peggy's as ours, and any other error as it is. */
export function rethrow(error: unknown, source: SourceFile, toSource = (offset: number): number => offset): never {
  const { location, expected, found, message } = error as PeggyError;
  if (!location) throw error;
  const offset = toSource(location.start.offset);
  // At the end of the text, the place to look at is the last thing that was typed.
  const start = Math.min(offset, source.text.trimEnd().length);
  const at: Span = { source, start, end: Math.max(start, toSource(location.end.offset)) };
  const [character] = source.text.slice(offset, offset + 2);
  const what = !found || !character ? "end of file" : character === "\n" ? "end of line" : quote(character);
  const wanted = expected && /^Expected (.*) but .* found\.$/s.exec(message)?.[1];
  const cure = /[“„”‘‚’]/.test(character ?? "") ? "use straight quotes instead of typographic ones" : undefined;
  fail("syntax-error", wanted ? `unexpected ${what}; expected ${wanted}` : message, { at, cure });
}
