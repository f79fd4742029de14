/** `denullc`: nearleyc's flags, outputs and exit statuses, with epsilon removed. */
import { writeAsWritten } from "../adapters/nearley/write/write-as-written.js";
import { createGrammar, type Grammar } from "../grammar/grammar.js";
import { moduleOf } from "../javascript/source-map.js";
import { readGrammar } from "../library/read.js";
import { reportChangedResults, transformForNearley } from "../library/transform-nearley.js";
import { readText } from "../node/files.js";
import { decode } from "../notation/reading/text.js";
import { checkSourceMap, writeCode } from "./code-output.js";
import { newCommand, optionsFrom, reportFailure, withTransformFlags, type TransformFlags } from "./flags.js";
import { fileOf, outputFile, readInput, type Streams } from "./io.js";

interface Flags extends TransformFlags {
  readonly out?: string;
  readonly export?: string;
  readonly nojs?: boolean;
}

/** Runs the command. As with nearleyc, the exit status is 1 for every failure. */
export function denullc(args: readonly string[], streams: Streams): number {
  const program = newCommand("denullc", streams)
    .description("Compiles a nearley grammar as nearleyc does, without its empty rules.")
    .argument("[file.ne]", "the grammar; none is standard input")
    .allowExcessArguments()
    .option("-o, --out <file>", "write here, whole or not at all (default: standard output)")
    .option("-e, --export <name>", "the global that the output sets in a browser", "grammar")
    .option("--nojs", "leave out the grammar's code");
  try {
    const flags = withTransformFlags(program).parse(args, { from: "user" }).opts<Flags>();
    const file = fileOf(program.args[0]);
    const { options, hasFailed } = optionsFrom(flags, streams);
    const { form, optimize, onWarning, allow, ...settings } = options;
    const source = readGrammar(decode(readInput(file, streams)), {
      format: "nearley",
      file,
      readFile: readText,
      onWarning,
      allow,
    });
    const output = outputFile(flags.out || undefined);
    if (flags.sourceMap) checkSourceMap(output, true);

    const grammar = transformForNearley(flags.nojs ? withoutCode(source) : source, form, {
      ...settings,
      onWarning,
      allow,
    });
    const module = moduleOf(writeAsWritten(grammar, { optimize, exportName: flags.export }));
    reportChangedResults(grammar, options);
    if (hasFailed()) return 1;
    writeCode(module, output, flags.sourceMap === true, streams);
    return 0;
  } catch (error) {
    return reportFailure(error, streams) === "help" ? 0 : 1;
  }
}

/** Like nearleyc, this drops the actions of `:?`, `:*` and `:+` too, and keeps `@lexer`. */
function withoutCode({ source, start }: Grammar): Grammar {
  const origins = source.origins.map((origin) => ({ ...origin, action: undefined }));
  return createGrammar(origins, {
    start,
    anonymous: source.anonymous,
    script: { ...source.script, blocks: [], slips: [] },
  });
}
