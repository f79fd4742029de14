import { dirname } from "node:path";
import { FORMATS, formatsOfFile, WRITABLE } from "../adapters/formats.js";
import { writeModule } from "../adapters/nearley/write/write-module.js";
import type { FormatName } from "../grammar/format-name.js";
import type { Grammar } from "../grammar/grammar.js";
import type { ResolveImport } from "../javascript/imports.js";
import { readGrammar } from "../library/read.js";
import { reportChangedResults, transformForNearley } from "../library/transform-nearley.js";
import { reporter } from "../library/warnings.js";
import { narrowTo, writeGrammar } from "../library/write.js";
import { readText, realTarget } from "../node/files.js";
import { locateImport } from "../node/locate-import.js";
import { optionsFrom, type TransformFlags } from "./flags.js";
import { outputFile, readInput, writeOutput, type Streams } from "./io.js";

export interface ConvertFlags extends TransformFlags {
  readonly output?: string;
  readonly from?: FormatName;
  readonly to?: FormatName;
}

/** `denull FILE`. Gives the exit status. */
export function convert(file: string | undefined, flags: ConvertFlags, streams: Streams): number {
  const { options, hasFailed } = optionsFrom(flags, streams);
  const { form = "epsilon-free", optimize, ...settings } = options;
  const warnings = { onWarning: options.onWarning, allow: options.allow };
  const source = readGrammar(readInput(file, streams), { format: flags.from, file, readFile: readText, ...warnings });
  const output = outputFile(flags.output);
  const format = flags.to ?? defaultFormat(source, output);
  // What the target cannot hold goes first, since keeping it could cost far more.
  const grammar = transformForNearley(narrowTo(format, source, reporter(options)), form, settings);
  if (format === "js") reportChangedResults(grammar, options);
  const text =
    format === "js"
      ? writeModule(grammar, { optimize, resolve: importsFor(file, output) }).code
      : writeGrammar(grammar, format, warnings);

  if (hasFailed()) return 1;
  writeOutput(output, text, streams);
  return 0;
}

function defaultFormat(source: Grammar, output: string | undefined): FormatName {
  const input = source.format as FormatName;
  const named = formatsOfFile(output).filter((name) => WRITABLE.includes(name));
  if (named.length > 0 && !named.includes(input)) return named.at(-1)!;
  return FORMATS[input].write ? input : "bnf";
}

/** A module on standard output is taken to end up beside its grammar. */
function importsFor(file = "stdin", output = file): ResolveImport {
  // Node follows links before it resolves a module's imports, and reads each of those as a URL.
  const folder = dirname(realTarget(output));
  return (request) => {
    const target = locateImport(request, file, folder);
    const isPath = target.specifier.startsWith(".");
    return isPath ? { ...target, specifier: target.specifier.replace(/[#?%\\\p{Cc}]/gu, encodeURIComponent) } : target;
  };
}
