import { dirname, resolve } from "node:path";
import { FORMATS, formatsOfFile, WRITABLE, type FormatName } from "../adapters/formats.js";
import { writeModule } from "../adapters/nearley/write/write-module.js";
import { readGrammar } from "../adapters/read.js";
import { narrowTo, writeGrammar } from "../adapters/write.js";
import { formatDiagnostic, type Report } from "../grammar/diagnostic.js";
import type { Grammar } from "../grammar/grammar.js";
import { transformForParser } from "../library/transform-nearley.js";
import { transform, type TransformOptions } from "../library/transform.js";
import { readText, writeWhole } from "../node/files.js";
import { locateImport } from "../node/locate-import.js";
import { FORMS, type FormName } from "../passes/forms.js";
import { access, readInput, type Streams } from "./io.js";

export interface ConvertFlags extends Omit<TransformOptions, "starts" | "onWarning"> {
  readonly output?: string;
  readonly from?: FormatName;
  readonly to?: FormatName;
  readonly form: FormName;
  readonly start?: string[];
  readonly strict?: boolean;
}

/** `denull FILE`. Gives the exit status. */
export async function convert(file: string | undefined, flags: ConvertFlags, streams: Streams): Promise<number> {
  const { output: outputFlag, from, to, form, start, strict, ...rest } = flags;
  const output = outputFlag === "-" ? undefined : outputFlag;
  let warnings = 0;
  const onWarning: Report = (diagnostic) => {
    warnings++;
    streams.stderr.write(`${formatDiagnostic(strict ? { ...diagnostic, severity: "error" } : diagnostic)}\n\n`);
  };
  const options = { ...rest, starts: start, onWarning };

  const source = readGrammar(await readInput(file, streams), { format: from, file, readFile: readText, onWarning });
  const format = to ?? defaultFormat(source, output);
  // What the target cannot hold goes first, since keeping it could cost far more.
  const grammar = narrowTo(format, source, onWarning);
  const text =
    format === "js"
      ? moduleText(transformForParser(grammar, { ...options, form }), file, output)
      : writeGrammar(transform(grammar, FORMS[form], options), format, { onWarning });

  if (strict && warnings > 0) return 1;
  if (output === undefined) streams.stdout.write(text);
  else access("write", output, () => writeWhole(output, text));
  return 0;
}

function defaultFormat(source: Grammar, output: string | undefined): FormatName {
  const input = source.format as FormatName;
  const named = formatsOfFile(output).filter((name) => WRITABLE.includes(name));
  if (named.length > 0 && !named.includes(input)) return named.at(-1)!;
  return FORMATS[input].write ? input : "bnf";
}

/** A module on standard output is taken to end up beside its grammar. */
function moduleText(grammar: Grammar, file = "stdin", output = file): string {
  return writeModule(grammar, (request) => locateImport(request, file, dirname(resolve(output)))).code;
}
