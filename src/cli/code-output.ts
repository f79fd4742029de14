/** Writes an output that is code, with its source map if that is wanted. */
import { basename, dirname, relative, resolve, sep } from "node:path";
import type { OutputOptions } from "../adapters/nearley/write/plan-rules.js";
import { writeAsWritten } from "../adapters/nearley/write/write-as-written.js";
import { writeCommonJs } from "../adapters/nearley/write/write-commonjs.js";
import { writeModule } from "../adapters/nearley/write/write-module.js";
import type { FormatName } from "../grammar/format-name.js";
import type { Grammar } from "../grammar/grammar.js";
import { mapComment, moduleOf, type Module } from "../javascript/source-map.js";
import { realTarget } from "../node/files.js";
import { importsForNode, pathMover } from "../node/import-paths.js";
import { realFolder } from "../node/locate-import.js";
import { UsageError, writeOutput, type Streams } from "./io.js";

/** How a format is printed, if it is code. A module on standard output is taken to end up beside its grammar. */
export function codeWriter(
  format: FormatName,
  file = "stdin",
  output = file,
): ((grammar: Grammar, options: OutputOptions) => Module) | undefined {
  // Node follows links before it resolves a module's imports.
  const folder = output === file ? realFolder(file) : dirname(realTarget(output));
  const movePath = pathMover(file, folder, "output");
  if (format === "js")
    return (grammar, options) => writeModule(grammar, { ...options, resolve: importsForNode(file, folder) });
  if (format === "cjs") return (grammar, options) => writeCommonJs(grammar, { ...options, movePath });
  if (format !== "ts") return undefined;
  return (grammar, options) => moduleOf(writeAsWritten(grammar, { ...options, movePath, language: "typescript" }));
}

/** Refuses `--source-map` where no file can stand beside the output. */
export function checkSourceMap(output: string | undefined, isCode: boolean): void {
  if (!isCode) throw new UsageError("--source-map needs an output that is code: js, cjs or ts");
  if (output === undefined) throw new UsageError("--source-map writes a file beside the output, so it needs -o FILE");
}

export function writeCode(
  { code, map: makeMap }: Module,
  output: string | undefined,
  hasMap: boolean,
  streams: Streams,
): void {
  if (!hasMap || output === undefined) return writeOutput(output, code, streams);
  const target = realTarget(output);
  const map = makeMap();
  const pathOf = (file: string): string =>
    relative(dirname(target), resolve(realFolder(file), basename(file)))
      .split(sep)
      .join("/");
  map.file = basename(target);
  map.sources = map.sources.map((source) =>
    source === "" ? "stdin" : source.startsWith("@builtin/") ? source : pathOf(source),
  );
  writeOutput(`${target}.map`, map.toString(), streams);
  writeOutput(output, code + mapComment(map, `${map.file}.map`), streams);
}
