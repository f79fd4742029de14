/** Diagnostics as the hosts take them, so that each prints the file, the line, the column and a frame. */
import { formatDiagnostic, formatFrame, type Diagnostic } from "../../src/grammar/diagnostic.js";
import type { Host, Log } from "./host.js";

export function warningLog(warning: Diagnostic, grammarFile: string, host: Host): Log {
  const log = toLog([warning], grammarFile);
  // `vite build` prints nothing of a warning but its message.
  return pinId(host.name === "vite build" ? { ...log, message: `${log.message}\n${log.frame ?? log.id}` } : log);
}

export function errorLog(errors: readonly Diagnostic[], grammarFile: string, host: Host): Log {
  const log = toLog(errors, grammarFile);
  // Rollup makes an error of its own, with the place in the message. Vite throws what it is given.
  return pinId(host.name === "rollup" ? log : Object.assign(new Error(log.message), log));
}

/**
 * The first diagnostic gives the place, and any others follow in the frame. The place is given whole and not as a
 * position, which the host would look up in the importing file even where the fault is in an included one.
 */
function toLog([first, ...others]: readonly Diagnostic[], grammarFile: string): Log {
  const { message, code, file = grammarFile, line, column } = first!;
  // Vite's overlay in the browser shows a frame only if its margin is a plain bar.
  const frame = [formatFrame(first!), ...others.map(formatDiagnostic)].join("\n\n").replace(/^([ \d]+)│/gm, "$1|");
  // Rollup counts columns from 0.
  const loc = line === undefined ? undefined : { file, line, column: column! - 1 };
  return { message, code, id: file, ...(loc && { loc }), ...(frame && { frame }) };
}

/** A bundler assigns the importing file to `id`, and would print that name with an included file's line. */
function pinId(log: Log): Log {
  const { id } = log;
  return Object.defineProperty(log, "id", { get: () => id, set: () => {} });
}
