import { warning, type Diagnostic, type Report } from "../grammar/diagnostic.js";
import { requireGrammar, type Grammar } from "../grammar/grammar.js";
import { checkOptions, ofType, oneOf } from "../grammar/options.js";
import { formatComment, meansTheSameInBnf } from "../notation/format-comment.js";
import { FORMATS, guessFormat, WRITABLE, type FormatName } from "./formats.js";
import { dropActions } from "./nearley/drop-actions.js";

export interface WriteOptions {
  /** Is told of what the format cannot hold. */
  readonly onWarning?: ((diagnostic: Diagnostic) => void) | undefined;
}

/** Writes a grammar as text that has the same language. */
export function writeGrammar(grammar: Grammar, format: FormatName, options: WriteOptions = {}): string {
  requireGrammar(grammar);
  checkOptions({ format: format ?? "nothing" }, { format: oneOf(WRITABLE) });
  checkOptions(options, { onWarning: ofType("function") });
  const { onWarning: report = () => {} } = options;
  return labelled(FORMATS[format].write!(narrowTo(format, grammar, report), report), format);
}

/** A pipe carries no file name, so a text that would be misread without one says what it is. */
function labelled(text: string, format: FormatName): string {
  const { comment } = FORMATS[format];
  if (!comment) return text;
  const guess = guessFormat(undefined, text).format;
  const isSafe = guess === format || (guess === "bnf" && meansTheSameInBnf(text));
  return isSafe ? text : `${comment(formatComment(format))}\n${text}`;
}

/** The grammar without what the format cannot hold, with a warning for each kind of loss. */
export function narrowTo(format: FormatName, grammar: Grammar, report: Report): Grammar {
  const { holds } = FORMATS[format];
  const narrowed = holds === "actions" ? grammar : dropActions(grammar, format, report);
  if (!narrowed.weighted || holds === "weights") return narrowed;
  const details = { at: grammar.source.origins[0]?.span, cure: "write json or nltk to keep them" };
  report(warning("weights-dropped", `${format} cannot hold weights, so they are left out`, details));
  return { ...narrowed, weighted: false };
}
