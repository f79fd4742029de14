/** Finds a file's rules in its text, and the habits that its writer has. */
import type { Source } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { spanText, type Span } from "../../../grammar/span.js";
import { symbolKey, type GrammarSymbol } from "../../../grammar/symbol.js";

/** A name, an arrow and some right sides, where they stand in the file. */
export interface Paragraph {
  readonly name: string;
  readonly nameSpan: Span;
  readonly sides: { readonly origin: Origin; readonly start: number; readonly end: number }[];
}

const ARROW = /[\s>⟩]*(?:=\/|\\\w+|[^\s\w"'<([{|/;.,#$\\]+)/uy;
const REMARK = /([/(]\*[^*\n]*\*[/)])(\s*)$/;
const ELLIPSIS = /^(?:\.{3}|…)$/;
const WEIGHT = /\s*\[[^\]\n]*\]/y;
const TERMINATOR = /\s*;(?=[ \t]*(?:\n|$|\/[*/]|\(\*))|[ \t]*(?:[.,]|\$\$?|\\\\)+(?=[ \t]*(?:\n|$))/y;

function matchAt(pattern: RegExp, text: string, offset: number): string {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0] ?? "";
}

export class WrittenRules {
  readonly paragraphs: readonly Paragraph[];
  /** Whether options and repeats are written as `[x]` and `{x}`. */
  readonly usesBrackets: boolean;
  /** The shortest text that each symbol is written as. */
  private readonly spellings = new Map<string, string>();
  private readonly usualBar: string | undefined;
  /** The bar and the space after it, where bars stand below the arrow, so that their place depends on the name. */
  private readonly alignedBar: string | undefined;
  /** The first paragraph whose name has an earlier one. */
  private readonly repeated: Paragraph | undefined;

  constructor(
    { origins, anonymous }: Source,
    readonly text: string,
  ) {
    const paragraphs = new Map<number, Paragraph>();
    // A rule that stands where its name does is not in the file: a reader added it, as ABNF's does with ALPHA.
    const written = origins.filter(
      ({ name, span, nameSpan, symbols }) =>
        anonymous.has(name) || span!.start !== nameSpan!.start || symbols.length === 0,
    );
    for (const origin of written) {
      origin.symbols.forEach((symbol, at) => this.addSpelling(symbol, origin.symbolSpans?.[at]));
      if (anonymous.has(origin.name)) continue;
      const { name, nameSpan } = origin as Origin & { nameSpan: Span };
      if (!paragraphs.has(nameSpan.start)) paragraphs.set(nameSpan.start, { name, nameSpan, sides: [] });
      paragraphs.get(nameSpan.start)!.sides.push({ origin, ...this.extentOf(origin) });
    }
    this.paragraphs = [...paragraphs.values()];
    this.usesBrackets = origins.some(
      ({ name, span }) => anonymous.has(name) && /^\[[^]*\]$|^\{[^]*\}$/.test(spanText(span!)),
    );
    for (const { name, nameSpan } of this.paragraphs)
      if (!this.spellings.has(symbolKey(name))) this.addSpelling(name, nameSpan);
    const model = this.paragraphs.find((paragraph) => this.ownBar(paragraph));
    this.usualBar = model && this.ownBar(model);
    const [, spaces = "", bar] = /^ *\n( +)(\S +)$/.exec(this.usualBar ?? "") ?? [];
    this.alignedBar = bar && this.columnOf(model!) === spaces.length + bar.length ? bar : undefined;
    const seen = new Set<string>();
    this.repeated = this.paragraphs.find(({ name }) => seen.size === seen.add(name).size);
  }

  /** How a symbol is written in the given rule, or else anywhere in the file. */
  spelling(symbol: GrammarSymbol, origin?: Origin): string | undefined {
    const usual = this.spellings.get(symbolKey(symbol));
    const own = origin?.symbolSpans?.[origin.symbols.indexOf(symbol)];
    return usual && own && own.start !== origin!.nameSpan?.start && !ELLIPSIS.test(spanText(own))
      ? spanText(own)
      : usual;
  }

  /** What an empty right side is written as, if the file has one. */
  get epsilon(): string | undefined {
    const side = this.paragraphs
      .flatMap(({ sides }) => sides)
      .find(({ origin }) => origin.symbols.length === 0 && (origin.parts ?? []).every(({ kind }) => kind === "empty"));
    return side && this.text.slice(side.start, side.end).replace(/\s*\[.*/, "");
  }

  /** What stands between two symbols, where that is a comma or a space. */
  get comma(): string | undefined {
    for (const { sides } of this.paragraphs) {
      for (const [first, second] of sides.map(({ origin }) => origin.symbolSpans ?? [])) {
        const gap = first && second ? this.text.slice(first.end, second.start) : "";
        if (/^(?: ?, ?| )$/.test(gap)) return gap;
      }
    }
    return undefined;
  }

  /** Whether no two symbols have a space between them, as in `S -> aSb`. */
  get isUnspaced(): boolean {
    const rows = this.paragraphs.flatMap(({ sides }) => sides.filter(({ origin }) => origin.symbols.length > 1));
    return (
      rows.length > 0 &&
      rows.every(({ start, end }) => !/[\s"'<]/.test(this.text.slice(start, end).replaceAll("'", "")))
    );
  }

  /** What stands before a paragraph's name on its line, without a rule's number. */
  indent({ nameSpan }: Paragraph): string {
    const before = this.text.slice(this.text.lastIndexOf("\n", nameSpan.start) + 1, nameSpan.start);
    return /^[\s$]*$/.test(before) ? before : "";
  }

  arrow(paragraph: Paragraph): string {
    const { nameSpan } = paragraph;
    const text = this.text.slice(nameSpan.end, this.body(paragraph).start).replace(/^\[\w+\]/, "");
    return /^[^\n(]*$|^\s*\S+\s*$/.test(text) && !text.includes("/*")
      ? text
      : matchAt(ARROW, this.text, nameSpan.end) + " ";
  }

  /** What ends a paragraph, such as ` ;`. */
  terminator(paragraph: Paragraph): string {
    return matchAt(TERMINATOR, this.text, this.body(paragraph).end);
  }

  /** Where all the right sides stand, with any brackets that only group them, as in `a ::= (b | c) | d`. */
  body({ nameSpan, sides }: Paragraph): { start: number; end: number; isGrouped: boolean } {
    const gaps = sides.map(({ start }, at) => this.text.slice(sides[at - 1]?.end ?? nameSpan.end, start));
    const brackets =
      gaps
        .join(" ")
        .replace(/\/\*[^]*?\*\/|\(\*[^]*?\*\)|[#;].*|\/\/.*/g, "")
        .match(/[()]/g) ?? [];
    const open = brackets.reduce((depth, bracket) => depth + (bracket === "(" ? 1 : -1), 0);
    const closers = open > 0 ? matchAt(new RegExp(`(?:\\s*\\)){${open}}`, "y"), this.text, sides.at(-1)!.end) : "";
    const openers = /\([\s(]*$/.exec(gaps[0]!.slice(-200))?.[0] ?? "";
    return {
      start: sides[0]!.start - openers.length,
      end: sides.at(-1)!.end + closers.length,
      isGrouped: brackets.length > 0,
    };
  }

  /** What to put between two right sides: what the paragraph has, or else what the file has. A new one gives its `head`. */
  bar(paragraph: Paragraph, mark: string, head?: string): string {
    const own = this.ownBar(paragraph);
    if (own && !(head && this.alignedBar)) return own;
    // A file without bars that writes a name twice has one rule a line.
    if (!this.usualBar && this.repeated) {
      const start = head?.replace(/\s+\S+\s*$/, "") ?? this.indent(paragraph) + spanText(paragraph.nameSpan);
      return `${this.terminator(paragraph)}\n${start}${this.arrow(this.repeated).replace(/ ?$/, " ")}`;
    }
    if (!this.alignedBar) return this.usualBar ?? ` ${mark} `;
    const column = head === undefined ? this.columnOf(paragraph) : head.length - head.lastIndexOf("\n") - 1;
    return `\n${" ".repeat(Math.max(1, column - this.alignedBar.length))}${this.alignedBar}`;
  }

  private columnOf({ sides }: Paragraph): number {
    return sides[0]!.start - this.text.lastIndexOf("\n", sides[0]!.start - 1) - 1;
  }

  private ownBar({ sides }: Paragraph): string | undefined {
    for (let at = 1; at < sides.length; at++) {
      const gap = this.text.slice(sides[at - 1]!.end, sides[at]!.start);
      // Beside a right side that is not written, there is often no space.
      const isWritten = sides[at - 1]!.end > sides[at - 1]!.start && sides[at]!.end > sides[at]!.start;
      if (/^\s*(?:[|/!∣│]|\\mid)\s*$/.test(gap))
        return isWritten ? gap : gap.replace(/^(?=\S)|(?<=\S)$/g, " ").replace(/(?<=\S)\s*\n\s*$/, " ");
    }
    return undefined;
  }

  private addSpelling(symbol: GrammarSymbol, span: Span | undefined): void {
    const [key, text] = [symbolKey(symbol), span ? spanText(span) : "…"];
    if (!ELLIPSIS.test(text) && text.length < (this.spellings.get(key)?.length ?? Infinity))
      this.spellings.set(key, text);
  }

  /** A right side with nothing in it may have the span of the bar or of the name before it. */
  private extentOf({ symbols, span, nameSpan, parts, weight }: Origin): { start: number; end: number } {
    let { start, end } = span!;
    if (parts?.length) [start, end] = [parts[0]!.span.start, parts.at(-1)!.span.end];
    else if (symbols.length === 0 && start === nameSpan!.start)
      start = end = end + matchAt(ARROW, this.text, end).length;
    else if (symbols.length === 0 && /^(?:[|/∣│]|\\mid)$/.test(spanText(span!))) start = end;
    // A comment such as `/* empty */` belongs to the empty right side that it stands for.
    const [, comment, space = ""] =
      (symbols.length === 0 && REMARK.exec(this.text.slice(Math.max(0, start - 80), start))) || [];
    if (comment) [start, end] = [start - space.length - comment.length, start === end ? start - space.length : end];
    return { start, end: end + (weight === undefined ? 0 : matchAt(WEIGHT, this.text, end).length) };
  }
}
