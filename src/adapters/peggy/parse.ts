/**
 * Runs Peggy's own parser, which is recursive and reads the inside of parentheses three times at each level. To avoid
 * exponential time and a stack overflow, the nesting is checked first, and each pair of parentheses is parsed alone.
 */
import type { ast, LocationRange } from "peggy";
import parser from "peggy/lib/parser.js";
import { enforce } from "../../grammar/limits.js";
import type { SourceFile, Span } from "../../grammar/span.js";
import { Builder } from "../../notation/reading/build.js";
import { blank } from "../../notation/reading/mask.js";
import { rethrow } from "../../notation/reading/parse.js";
import { straighten, TYPOGRAPHIC } from "../../notation/reading/text.js";

/** The whole file or one pair of parentheses, with `(.)` in the place of each pair inside it. */
export class Section {
  /** The sections that were cut out, by the offset of the dot that stands for each. */
  readonly inner = new Map<number, Section>();
  private text = "";
  /** The offset in the source of each character of `text`. */
  private readonly offsets: number[] = [];

  constructor(
    private readonly source: SourceFile,
    readonly start: number,
  ) {}

  append(text: string, offset: number): void {
    this.text += text;
    for (let index = 0; index < text.length; index++) this.offsets.push(offset + index);
  }

  appendInner(section: Section, closer: number): void {
    this.inner.set(this.text.length + 1, section);
    this.text += "(.)";
    this.offsets.push(section.start, section.start, closer);
  }

  parse(): ast.Grammar {
    try {
      return parser.parse(this.text);
    } catch (error) {
      if (error instanceof RangeError) this.checkEscapes();
      return rethrow(error, this.source, (offset) => this.offsets[offset] ?? this.source.text.length);
    }
  }

  /**
   * On an escape such as `\u{110000}`, Peggy's parser throws a RangeError without a position. This finds the escape.
   */
  private checkEscapes(): void {
    for (const { index, 0: escape, 1: digits } of this.text.matchAll(/\\u\{([\da-f]+)\}/gi)) {
      const start = this.offsets[index]!;
      new Builder(this.source).codePoint({ start, end: start + escape.length }, digits!, 16);
    }
  }

  span({ start, end }: LocationRange): Span {
    return { source: this.source, start: this.offsets[start.offset]!, end: this.offsets[end.offset - 1]! + 1 };
  }
}

/**
 * Matches a comment, a string or a class, in which parentheses do not count, or else a word, spaces or one character.
 */
const PARTS = new RegExp(
  [
    String.raw`//.*|/\*[^]*?(?:\*/|$)`,
    String.raw`"(?:\\[^]|[^\\\n"]+)*"?|'(?:\\[^]|[^\\\n']+)*'?|\[(?:\\[^]|[^\\\n\]]+)*\]?`,
    TYPOGRAPHIC.source,
    String.raw`\w+|\s+|[^]`,
  ].join("|"),
  "y",
);

/** Lines of plain words at the top, which are not the name of the first rule. */
const TITLE = /^(?:\s*(?!import\b)\p{L}[^\n={}"/]*\n(?:[-=]{3,}\n)?(?!\s*[="'/])){1,50}/u;

export function cutSections(source: SourceFile): Section {
  const text = source.text.replace(TITLE, blank);
  const build = new Builder(source);
  const open = [new Section(source, 0)];
  let [rule, word]: (string | undefined)[] = [];
  let symbols = 0;
  const nest = (depth: number, at: number): void => enforce("nesting", depth, rule, { source, start: at, end: at });
  for (let at = 0, part: string; at < text.length; at += part.length) {
    PARTS.lastIndex = at;
    part = text[at] === "{" ? codeAt(text, at, nest) : PARTS.exec(text)![0];
    if (part === "") build.refuse({ start: at, end: at + 1 }, "is never closed", "Peggy counts every brace in code");
    if (part === "=") rule = word;
    if (/^\w/.test(part)) word = part;
    if (/^[\w"'[.(]/.test(part)) enforce("expansion", ++symbols, rule, build.span({ start: at, end: at }));
    if (part === "(") {
      nest(open.length, at);
      open.push(new Section(source, at));
      open.at(-1)!.append("_=", at);
    }
    open.at(-1)!.append(forPeggy(part), at);
    if (part === ")" && open.length > 1) open.at(-2)!.appendInner(open.pop()!, at);
  }
  const { start } = open.at(-1)!;
  return open.length === 1 ? open[0]! : build.refuse({ start, end: start + 1 }, "is never closed");
}

/** Peggy's parser takes much memory for each character, so it gets none of a long comment or block of code. */
function forPeggy(part: string): string {
  if (part.length > 1000) {
    if (part.startsWith("//")) return "//";
    if (part.startsWith("/*") && part.endsWith("*/")) return part.includes("\n") ? "/*\n*/" : "/**/";
    if (part.startsWith("{")) return part.startsWith("{{") && part.endsWith("}}") ? "{{}}" : "{}";
  }
  return part.length > 1 ? straighten(part) : part;
}

/** The block of code at an offset, or nothing if it never ends. Peggy counts its braces, whatever they stand in. */
function codeAt(text: string, start: number, nest: (depth: number, at: number) => void): string {
  const braces = /[{}]/g;
  braces.lastIndex = start;
  for (let depth = 0, brace; (brace = braces.exec(text));) {
    nest((depth += brace[0] === "{" ? 1 : -1), brace.index);
    if (depth === 0) return text.slice(start, braces.lastIndex);
  }
  return "";
}
