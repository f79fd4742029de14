import type { DiagnosticCode, KnownCode } from "./codes.js";
import { lineText, locate, type Span } from "./span.js";

export type Severity = "error" | "warning" | "info";

/** A message, with its place if the grammar was read from text. Lines and columns count from 1. */
export interface Note {
  /** One sentence of plain text. Its wording may change between releases. */
  readonly message: string;
  /** The name of the file, if one was given. */
  readonly file?: string;
  /** The line, counted from 1. */
  readonly line?: number;
  /** The column, counted from 1 in UTF-16 code units. */
  readonly column?: number;
  /** The text of the line, shortened if it is very long, and the offsets in that text to underline. */
  readonly excerpt?: { readonly text: string; readonly start: number; readonly end: number };
}

/** An error, a warning or a remark about a grammar or an option. `formatDiagnostic` draws it. */
export interface Diagnostic extends Note {
  /** The kind of problem, such as `nullable-cycle`. Unlike the message, it is stable across releases. */
  readonly code: DiagnosticCode;
  /** How serious it is. `info` describes a grammar and asks for no change. */
  readonly severity: Severity;
  /** The other places that are involved. */
  readonly notes: readonly Note[];
  /** What the user can do about it. */
  readonly cure?: string;
  /** The name that it is about, if it is about one. */
  readonly symbol?: string;
  /** An input that shows the fault: a text, or with a lexer the names of its tokens. */
  readonly example?: string | readonly string[];
}

export type Report = (diagnostic: Diagnostic) => void;

/** The optional members of a new diagnostic. `at` becomes its file, line, column and excerpt. */
export interface Details {
  readonly at?: Span | undefined;
  readonly notes?: readonly Note[];
  readonly cure?: string | undefined;
  readonly example?: string | readonly string[];
  readonly symbol?: string;
}

const EXCERPT_WIDTH = 160;

export function note(message: string, at: Span | undefined): Note {
  if (!at) return { message };
  const { line, column } = locate(at.source, at.start);
  const whole = lineText(at.source, line);
  const cut = whole.length > EXCERPT_WIDTH ? Math.max(0, column - EXCERPT_WIDTH / 2) : 0;
  const text = whole.slice(cut, cut + EXCERPT_WIDTH);
  const start = column - 1 - cut;
  const excerpt = { text, start, end: Math.max(start + 1, Math.min(text.length, start + at.end - at.start)) };
  return { message, ...(at.source.file !== undefined && { file: at.source.file }), line, column, excerpt };
}

export function diagnostic(severity: Severity, code: KnownCode, message: string, details: Details = {}): Diagnostic {
  const { at, notes = [], cure, symbol, example } = details;
  return {
    code,
    severity,
    ...note(message, at),
    notes,
    ...(cure && { cure }),
    ...(symbol !== undefined && { symbol }),
    ...(example !== undefined && { example }),
  };
}

export function warning(code: KnownCode, message: string, details?: Details): Diagnostic {
  return diagnostic("warning", code, message, details);
}

/** Thrown for every fault in a grammar or in the options. The message is the diagnostics, drawn for a terminal. */
export class GrammarError extends Error {
  /** Always "GrammarError". */
  override readonly name = "GrammarError";
  /** The problems as data. */
  readonly diagnostics: readonly Diagnostic[];

  /** Makes an error whose message shows all of the diagnostics. */
  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n\n"));
    this.diagnostics = diagnostics;
  }
}

export function fail(code: KnownCode, message: string, details?: Details): never {
  throw new GrammarError([diagnostic("error", code, message, details)]);
}

/** Draws a diagnostic as plain text for a terminal: a heading, the source lines with carets, and the cure. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const heading = `${diagnostic.severity}[${diagnostic.code}]: ${printable(diagnostic.message)}`;
  return [heading, formatFrame(diagnostic)].filter(Boolean).join("\n");
}

/** The lines below a diagnostic's heading: its places, its notes and its cure. */
export function formatFrame(diagnostic: Diagnostic): string {
  const places = [diagnostic, ...diagnostic.notes];
  const gutter = " ".repeat(Math.max(...places.map((place) => String(place.line ?? "").length), 1));
  const lines: string[] = [];
  let previous: Note | undefined;
  for (const place of places) {
    const { excerpt, file, line, column, message } = place;
    const isMain = place === diagnostic;
    if (!excerpt) {
      if (!isMain) lines.push(`${gutter} = ${message}`);
      continue;
    }
    const isSameFile = previous !== undefined && previous.file === file;
    if (!isSameFile) lines.push(`${gutter} ┌─ ${file ?? "<input>"}:${line}:${column}`);
    if (!isSameFile || previous?.excerpt?.text !== excerpt.text || previous.line !== line) {
      lines.push(`${String(line).padStart(gutter.length)} │ ${excerpt.text}`);
    }
    const marks = (isMain ? "^" : "-").repeat(excerpt.end - excerpt.start);
    lines.push(`${gutter} │ ${" ".repeat(excerpt.start)}${marks}${isMain ? "" : ` ${message}`}`);
    previous = place;
  }
  if (diagnostic.cure) lines.push(`${gutter} = ${diagnostic.cure}`);
  return lines.map(printable).join("\n");
}

/** Replaces each control character by one harmless character, so that the carets below it still line up. */
function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) => (character === "\t" ? " " : "\ufffd"));
}

/** Puts a name or some source text in backticks for a message, on one line of at most 80 characters. */
export function quote(text: string): string {
  const oneLine = text.slice(0, 200).replace(/\s*\n\s*/g, " ");
  return `\`${oneLine.length > 80 ? `${oneLine.slice(0, 79)}…` : oneLine}\``;
}

/** Joins a few items for a message, and counts the rest. */
export function listOf(items: readonly string[], most = 6): string {
  return items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");
}
