import type { Report } from "../grammar/diagnostic.js";
import type { Grammar, Input } from "../grammar/grammar.js";
import type { SourceFile } from "../grammar/span.js";
import type { FormName } from "../passes/forms.js";
import type { OutputOptions } from "./nearley/write/plan-rules.js";

export interface ReadContext {
  readonly report: Report;
  readonly readFile?: ((path: string) => string) | undefined;
  /** An unquoted alternative that is just this text is empty. */
  readonly epsilon?: string | undefined;
  /** Neither the user nor the text named the format, so the text need not keep to its standard. */
  readonly isGuessed?: boolean;
}

/** A row of the table of formats. */
export interface Format {
  readonly title: string;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** Whether a text looks like this format. Asked where the file's name does not decide, in the table's order. */
  readonly recognises?: (text: string) => boolean;
  /** The text has no byte order mark, and its lines end in LF. */
  readonly read?: (source: SourceFile, context: ReadContext) => Grammar;
  readonly write?: (grammar: Grammar, report: Report, options: OutputOptions) => string;
  /** Writes a grammar as the file that it was read from, with the fewest edits, or gives nothing if it cannot. */
  readonly edit?: (grammar: Grammar, report: Report, read: Input["read"]) => string | undefined;
  /** Warns of what the format's tools do not take, however the text was made. */
  readonly check?: (grammar: Grammar, text: string, report: Report) => void;
  /** The form that the format's tools need, where that is not the epsilon-free one. */
  readonly defaultForm?: FormName;
  /** Its tools do not take left recursion, so `check` reports it. */
  readonly refusesLeftRecursion?: true;
  /** Makes a comment of a line. A format has it if its output can be mistaken for another's. */
  readonly comment?: (line: string) => string;
  /** What it can hold. For anything else that a grammar has, the user gets a warning before `write` is called. */
  readonly holds?: "actions" | "weights";
}
