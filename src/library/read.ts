import { FORMATS, guessFormat, READABLE } from "../adapters/formats.js";
import { fail, GrammarError, type Diagnostic } from "../grammar/diagnostic.js";
import type { FormatName } from "../grammar/format-name.js";
import { freeze, type Grammar } from "../grammar/grammar.js";
import { checkOptions, ofType, oneOf } from "../grammar/options.js";
import { checkCodePage } from "../notation/reading/code-pages.js";
import { openText } from "../notation/reading/text.js";
import { reporter, WARNING_OPTIONS, type WarningOptions } from "./warnings.js";

/** The options of `readGrammar`. */
export interface ReadOptions extends WarningOptions {
  /** Without it, the file's name and the text decide. */
  readonly format?: FormatName | undefined;
  /** The name that messages show, and that `@include` paths start from. */
  readonly file?: string | undefined;
  /** Gives the text of a file that `@include` names. */
  readonly readFile?: ((path: string) => string) | undefined;
}

/** Reads a grammar. Code in it is kept as text, and never run. */
export function readGrammar(text: string, options: ReadOptions = {}): Grammar {
  checkOptions(options, {
    format: oneOf(READABLE),
    file: ofType("string"),
    readFile: ofType("function"),
    ...WARNING_OPTIONS,
  });
  if (typeof text !== "string") fail("invalid-option", "the grammar's text must be a string");
  const { file, readFile } = options;
  const report = reporter(options);
  const source = openText(text, file);
  if (source.text.trim() === "") {
    fail("empty-grammar", "the file is empty, so there is no grammar to read", { at: { source, start: 0, end: 0 } });
  }
  checkCodePage(source, report);

  const { format, basis } = options.format ? { format: options.format } : guessFormat(file, source.text);
  try {
    return freeze({ ...FORMATS[format].read!(source, { report, readFile }), format });
  } catch (error) {
    if (options.format || !(error instanceof GrammarError)) throw error;
    const message = `the format was guessed to be ${format}, from the file's ${basis}; name another with --from, or the option \`format\``;
    const mayBeWrongGuess = ({ code }: Diagnostic): boolean =>
      basis === "text" || /^(syntax-error|empty-grammar|invalid-json)$/.test(code);
    throw new GrammarError(
      error.diagnostics.map((fault) =>
        mayBeWrongGuess(fault) ? { ...fault, notes: [...fault.notes, { message }] } : fault,
      ),
    );
  }
}
