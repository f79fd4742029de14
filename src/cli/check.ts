import type { FormatName } from "../adapters/formats.js";
import { readGrammar } from "../adapters/read.js";
import { formatDiagnostic, GrammarError, type Diagnostic, type Note } from "../grammar/diagnostic.js";
import { checkGrammar } from "../library/check-grammar.js";
import { readText } from "../node/files.js";
import { readInput, type Streams } from "./io.js";

export interface CheckFlags {
  readonly from?: FormatName;
  readonly start?: string[];
  readonly strict?: boolean;
  readonly json?: boolean;
}

/** `denull check FILE`. Gives the exit status. */
export async function check(file: string | undefined, flags: CheckFlags, streams: Streams): Promise<number> {
  const findings = await gather(file, flags, streams);
  const count = (level: string): number => findings.filter(({ severity }) => severity === level).length;
  if (flags.json) {
    streams.stdout.write(
      `${JSON.stringify(
        findings.map((finding) => toData(finding, file)),
        null,
        2,
      )}\n`,
    );
  } else {
    for (const finding of findings) streams.stderr.write(`${formatDiagnostic(finding)}\n\n`);
    const counts = ["error", "warning"].map((level) => `${count(level)} ${level}${count(level) === 1 ? "" : "s"}`);
    streams.stderr.write(`${counts.join(", ")}\n`);
  }
  return count("error") > 0 || (flags.strict && count("warning") > 0) ? 1 : 0;
}

async function gather(file: string | undefined, flags: CheckFlags, streams: Streams): Promise<Diagnostic[]> {
  const warnings: Diagnostic[] = [];
  try {
    const onWarning = (warning: Diagnostic): void => void warnings.push(warning);
    const grammar = readGrammar(await readInput(file, streams), {
      format: flags.from,
      file,
      readFile: readText,
      onWarning,
    });
    // The check finds the undefined names again.
    return [
      ...warnings.filter(({ code }) => code !== "undefined-symbol"),
      ...checkGrammar(grammar, { starts: flags.start }),
    ];
  } catch (error) {
    if (error instanceof GrammarError) return [...error.diagnostics, ...warnings];
    throw error;
  }
}

/** Every finding has every key. One that is about the whole grammar stands at the top of its file. */
function toData(finding: Diagnostic, file = "<input>"): object {
  const { code, severity, message, notes, cure } = finding;
  const place = (item: Note): object => ({ file: item.file ?? file, line: item.line ?? 1, column: item.column ?? 1 });
  const noteData = notes.map((item) => ({ message: item.message, ...place(item.line ? item : finding) }));
  return { code, severity, message, ...place(finding), notes: noteData, cure };
}
