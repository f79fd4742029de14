import { locate, type SourceFile, type Span } from "../grammar/span.js";

export interface UserCode {
  readonly text: string;
  readonly span?: Span | undefined;
}

/** Generated text, or a user's code. No two pieces of a user's code may share a line. */
export type Fragment = string | UserCode;

export function textOf(fragments: readonly Fragment[]): string {
  return fragments.map((fragment) => (typeof fragment === "string" ? fragment : fragment.text)).join("");
}

/** Leads from an offset in generated code to the place in the user's file. */
export type Trace = (offset: number) => Span | undefined;

/** The part of a generated line that a user wrote. */
interface Stretch {
  readonly source: SourceFile;
  /** Its offset in the source. */
  readonly start: number;
  readonly column: number;
  readonly length: number;
}

/** Generated code that knows where the user's parts of it came from. Lines and columns count from 0. */
export class Draft {
  readonly text: string;
  private readonly lines: readonly string[];
  private readonly stretches = new Map<number, Stretch>();

  constructor(fragments: readonly Fragment[]) {
    let [line, column] = [0, 0];
    for (const fragment of fragments) {
      const { text, span }: UserCode = typeof fragment === "string" ? { text: fragment } : fragment;
      let offset = 0;
      text.split("\n").forEach(({ length }, index) => {
        if (index > 0) [line, column] = [line + 1, 0];
        if (span)
          this.stretches.set(line, {
            source: span.source,
            start: Math.min(span.start + offset, span.end),
            column,
            length,
          });
        column += length;
        offset += length + 1;
      });
    }
    this.text = textOf(fragments);
    this.lines = this.text.split("\n");
  }

  /** A view for `text`, which is this draft or this draft without its types. It maps an offset to the source. */
  tracer(text: string): Trace {
    const file = { file: undefined, text };
    const lines = text === this.text ? this.lines : text.split("\n");
    const alignments = new Map<number, number[]>();
    return (offset) => {
      const place = locate(file, offset);
      const line = place.line - 1;
      const stretch = this.stretches.get(line);
      if (!stretch) return undefined;
      let column = place.column - 1;
      if (lines[line] !== this.lines[line]) {
        if (!alignments.has(line)) alignments.set(line, align(lines[line]!, this.lines[line]!));
        column = alignments.get(line)![column] ?? this.lines[line]!.length;
      }
      if (column < stretch.column) return undefined;
      const start = stretch.start + Math.min(column - stretch.column, stretch.length);
      return { source: stretch.source, start, end: start + 1 };
    };
  }
}

/** For each column of a line that lost its types, the column that it had: the words that are left keep their order. */
function align(stripped: string, original: string): number[] {
  const columns: number[] = [];
  let from = 0;
  for (const word of stripped.match(/[\w$]+|[^]/g) ?? []) {
    const found = word === " " && original[from] !== " " ? -1 : original.indexOf(word, from);
    for (let index = 0; index < word.length; index++) columns.push(found < 0 ? from : found + index);
    if (found >= 0) from = found + word.length;
  }
  return columns;
}
