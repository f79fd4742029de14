import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { createRequire } from "node:module";
import { FORMAT_NAMES, FORMATS, READABLE, WRITABLE } from "../adapters/formats.js";
import { GrammarError } from "../grammar/diagnostic.js";
import { DEFAULT_MAX_SIZE } from "../grammar/limits.js";
import { FORMS } from "../passes/forms.js";
import { check, type CheckFlags } from "./check.js";
import { convert, type ConvertFlags } from "./convert.js";
import { UsageError, type Streams } from "./io.js";

const EXAMPLES = `
Examples:
  denull grammar.ne -o grammar.js          a nearley parser module, without empty rules
  denull grammar.bnf                       the same notation, on standard output
  echo 'S -> a S | ε' | denull --to json   from standard input
  denull grammar.y --form cnf --to nltk    Chomsky normal form, for a CYK parser
  denull check grammar.ne                  cycles, ambiguities and unused rules

Exit status: 0 done, 1 a fault in the grammar, 2 wrong usage.`;

/** Runs the command, and gives its exit status. */
export async function main(args: readonly string[], streams: Streams): Promise<number> {
  let status = 0;
  const fileOf = (argument: string | undefined): string | undefined => (argument === "-" ? undefined : argument);
  const { version } = createRequire(import.meta.url)("denull/package.json") as { version: string };
  const program = new Command("denull")
    .description("Removes the empty (epsilon) rules from a context-free grammar.")
    .version(version, "-v, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ writeOut: (text) => streams.stdout.write(text), writeErr: (text) => streams.stderr.write(text) })
    .showHelpAfterError("(denull --help lists the options)");

  withSharedOptions(program)
    .option("-o, --output <file>", "write here, whole or not at all (default: standard output)")
    .addOption(
      new Option("--to <format>", "the output's format (default: by its extension, or the input's)").choices(WRITABLE),
    )
    .addOption(
      new Option("--form <form>", "the form to put the grammar in").choices(Object.keys(FORMS)).default("epsilon-free"),
    )
    .addOption(
      new Option("--strategy <strategy>", "keep the output linear, or list every combination")
        .choices(["compact", "expand"])
        .default("compact"),
    )
    .option("--drop-empty", "drop the start's epsilon too")
    .option("--prune", "drop the rules that no start reaches")
    .option("--max-size <size>", `the largest output allowed (default: ${DEFAULT_MAX_SIZE})`, parseSize)
    .addHelpText("after", `\nFormats:\n${formatTable()}\n${EXAMPLES}`)
    .action(
      async (file: string | undefined, flags: ConvertFlags) =>
        void (status = await convert(fileOf(file), flags, streams)),
    );

  withSharedOptions(program.command("check"))
    .description("report what makes a parser hang or give a result twice")
    .option("--json", "print the findings as JSON, on standard output")
    .action(async (file: string | undefined, flags: CheckFlags) => {
      status = await check(fileOf(file), { ...program.opts<CheckFlags>(), ...flags }, streams);
    });

  try {
    await program.parseAsync(args, { from: "user" });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    if (error instanceof GrammarError) streams.stderr.write(`${error.message}\n`);
    else if (error instanceof UsageError) streams.stderr.write(`error: ${error.message}\n`);
    else streams.stderr.write(`error: denull failed, which is a fault of its own: ${String(error)}\n`);
    return error instanceof UsageError ? 2 : 1;
  }
}

function withSharedOptions(command: Command): Command {
  return command
    .argument("[file]", "the grammar; none, or -, is standard input")
    .addOption(new Option("--from <format>", "the input's format (default: by its name and text)").choices(READABLE))
    .option("--start <name>", "an entry point that keeps its epsilon; repeatable", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .option("--strict", "treat warnings as errors");
}

function parseSize(text: string): number {
  const size = Number(text.replace(/[_,]/g, ""));
  if (!Number.isInteger(size) || size < 1) throw new InvalidArgumentError("It must be a positive whole number.");
  return size;
}

function formatTable(): string {
  const row = (name: (typeof FORMAT_NAMES)[number]): string => {
    const { title, extensions, read, write } = FORMATS[name];
    return `  ${name.padEnd(10)}${extensions.join(" ").padEnd(15)}${title}${read ? (write ? "" : " (read only)") : " (write only)"}`;
  };
  return FORMAT_NAMES.map(row).join("\n");
}
