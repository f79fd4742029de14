/** Gathers the lines of a BNF file into rules, and passes over the prose between them. */
import type { Report } from "../../grammar/diagnostic.js";
import { spanText, type SourceFile, type Span } from "../../grammar/span.js";
import { skippedLine } from "../../notation/reading/outline.js";
import { parseWith } from "../../notation/reading/parse.js";
import { parse } from "./lines.peggy";

export interface Token {
  readonly kind: "quoted" | "bracketed" | "prose" | "word" | "range" | "mark";
  readonly value: string;
  readonly span: Span;
}

interface Line {
  readonly indent: number;
  readonly span: Span;
  readonly head?: { readonly name: Token; readonly arrow: string } | undefined;
  readonly comment?: string;
  readonly tokens: readonly Token[];
}

export interface RawRule {
  readonly name: Token;
  readonly arrow: string;
  /** The tokens of each of its lines. */
  readonly lines: (readonly Token[])[];
}

const SHAPE =
  "a rule starts with one name and `::=` or `->`, and its further lines are indented or start with `|`; a comment starts with `#`";

export const isMark = (token: Token | undefined, marks: string): boolean =>
  token?.kind === "mark" && token.value.length === 1 && marks.includes(token.value);

export const touches = (left: Token | undefined, right: Token | undefined): boolean =>
  left !== undefined && left.span.end === right?.span.start;

export function readRules(source: SourceFile, report: Report): RawRule[] {
  const rules: RawRule[] = [];
  /** The rule that the next line could continue. */
  let open: { rule: RawRule; indent: number; isAfterBlank: boolean } | undefined;
  for (const line of readLines(source)) {
    const { head, tokens, indent } = line;
    if (head) {
      rules.push({ ...head, lines: [tokens] });
      open = { rule: rules.at(-1)!, indent, isAfterBlank: false };
    } else if (tokens.length === 0) {
      if (open && line.comment === undefined) open.isAfterBlank = true;
      if (open && indent > open.indent && /^[;#]\s*\S+\s*$/.test(line.comment ?? "") && mentionsRule(line, rules))
        report(skippedLine(line.span, SHAPE));
    } else if (open && continues(line, open.rule, open.indent, open.isAfterBlank)) {
      open.rule.lines.push(tokens);
      open.isAfterBlank = false;
    } else {
      if (looksLikeRule(line, open?.isAfterBlank === false)) report(skippedLine(line.span, SHAPE));
      open = undefined;
    }
  }
  return rules;
}

/**
 * Classic BNF has no escapes, and writes a backslash as "\". Of the readings with and without escapes, this takes the
 * one with fewer unpaired quotes.
 */
function readLines(source: SourceFile): Line[] {
  const strayQuotes = (lines: readonly Line[]): number =>
    lines.flatMap(({ tokens }) => tokens.filter((token) => isMark(token, `"'`))).length;
  const lines = parseWith<Line[]>(parse, source, { escapes: true });
  if (!/\\["']/.test(source.text)) return lines;
  const plain = parseWith<Line[]>(parse, source, { escapes: false });
  return strayQuotes(plain) < strayQuotes(lines) ? plain : lines;
}

function continues({ tokens, indent }: Line, rule: RawRule, ruleIndent: number, isAfterBlank: boolean): boolean {
  if (isMark(tokens[0], "|")) return true;
  const last = rule.lines.at(-1)!.at(-1);
  if (isAfterBlank) return indent > ruleIndent && (last === undefined || isMark(last, "|") || !isSentence(tokens));
  if (indent > ruleIndent) return true;
  const isMistypedHead = isMark(tokens[1], ":=");
  return (
    !isMistypedHead &&
    !isSentence(tokens) &&
    (!last || isMark(last, "|") || tokens[0]!.kind === "quoted" || tokens[0]!.kind === "bracketed")
  );
}

/** A line that starts with a capitalised word and several plain ones, such as a remark or the footer of a page. */
function isSentence(tokens: readonly Token[]): boolean {
  const start = tokens.slice(0, 4);
  return (
    start.length === 4 &&
    start.every(
      ({ kind, value }, index) => kind === "word" && (index === 0 ? /^\p{Lu}\p{Ll}/u : /^\p{Ll}+$/u).test(value),
    )
  );
}

function mentionsRule({ comment }: Line, rules: readonly RawRule[]): boolean {
  const word = comment!.slice(1).trim();
  return rules.slice(-200).some(({ name }) => spanText(name.span) === word);
}

function looksLikeRule({ tokens, span }: Line, followsRule: boolean): boolean {
  if (!tokens.some(({ kind }) => kind !== "mark")) return false;
  const hasArrow = /::=|:=|->|→|\s\|\s|^\s*\|/.test(spanText(span));
  const hasHead =
    isMark(tokens[1], "=") ||
    (isMark(tokens[1], ":") && tokens.some(({ kind }) => kind === "quoted" || kind === "bracketed"));
  return hasArrow || hasHead || tokens[0]!.kind === "bracketed" || (followsRule && !isSentence(tokens));
}
