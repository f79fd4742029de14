import { FORMATS, formatsOfFile, WRITABLE } from "../adapters/formats.js";
import type { Diagnostic } from "../grammar/diagnostic.js";
import type { FormatName } from "../grammar/format-name.js";
import type { Grammar } from "../grammar/grammar.js";
import { plainestFormat } from "../library/plainest-format.js";
import { readGrammar } from "../library/read.js";
import { reportChangedResults, transformForNearley } from "../library/transform-nearley.js";
import { reporter } from "../library/warnings.js";
import { narrowTo, writeOrEdit } from "../library/write.js";
import { readText } from "../node/files.js";
import { decode } from "../notation/reading/text.js";
import { checkSourceMap, codeWriter, writeCode } from "./code-output.js";
import { optionsFrom, type TransformFlags } from "./flags.js";
import { outputFile, readInput, UsageError, writeOutput, type Streams } from "./io.js";

export interface ConvertFlags extends TransformFlags {
  readonly output?: string;
  readonly from?: FormatName;
  readonly epsilon?: string;
  readonly to?: FormatName;
}

/** `denull FILE`. Gives the exit status. */
export function convert(file: string | undefined, flags: ConvertFlags, streams: Streams): number {
  const { options, hasFailed } = optionsFrom(flags, streams);
  const { form, optimize, ...settings } = options;
  const warnings = { onWarning: options.onWarning, allow: options.allow };
  const bytes = readInput(file, streams);
  const text = decode(bytes);
  // What a reader leaves out is not lost if the output turns out to be the user's own file.
  const leftOut: Diagnostic[] = [];
  const report = reporter(options);
  const source = readGrammar(text, {
    format: flags.from,
    epsilon: flags.epsilon,
    file,
    readFile: readText,
    onWarning: (warning) => (/-dropped$/.test(warning.code) ? leftOut.push(warning) : report(warning)),
  });
  const output = outputFile(flags.output);
  const format = flags.to ?? defaultFormat(source, output);
  const print = codeWriter(format, file, output);
  checkExtension(output, format, flags.to);
  if (flags.sourceMap) checkSourceMap(output, print !== undefined);

  const mayKeepAll = format === source.format && (format === "yacc" || form === "unchanged");
  if (!mayKeepAll) leftOut.forEach(report);
  // What the target cannot hold goes first, since keeping it could cost far more.
  const grammar = transformForNearley(narrowTo(format, source, report), form ?? FORMATS[format].defaultForm, settings);
  if (print) {
    const module = print(grammar, { optimize });
    reportChangedResults(grammar, options);
    if (hasFailed()) return 1;
    writeCode(module, output, flags.sourceMap === true, streams);
    return 0;
  }
  const written = writeOrEdit(grammar, format, warnings);
  if (mayKeepAll && !written.isEdited) leftOut.forEach(report);
  if (hasFailed()) return 1;
  writeOutput(output, form === "unchanged" && written.text === text ? bytes : written.text, streams);
  return 0;
}

/** A file with the extension of code must not get the text of a grammar by mistake. */
function checkExtension(output: string | undefined, format: FormatName, chosen: FormatName | undefined): void {
  const isCodeFile = /\.(?:[cm]?[jt]sx?|es6?|coffee)$/i.test(output ?? "");
  if (!isCodeFile || /^(?:js|cjs|ts)$/.test(format) || (chosen !== undefined && chosen !== "nearley")) return;
  throw new UsageError(`${output} has the extension of code, but would get ${format} text; choose --to js, cjs or ts`);
}

function defaultFormat(source: Grammar, output: string | undefined): FormatName {
  const input = source.format as FormatName;
  const named = formatsOfFile(output).filter((name) => WRITABLE.includes(name));
  if (named.length > 0 && !named.includes(input)) return named.at(-1)!;
  return FORMATS[input].write ? input : plainestFormat(source);
}
