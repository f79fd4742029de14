import { formatDiagnostic, formatFrame, type Diagnostic } from "../src/grammar/diagnostic.js";

/** An error or a warning, as Rollup and Vite take it. */
export interface Log {
  message: string;
  code: string;
  id: string;
  loc?: { file: string; line: number; column: number };
  frame?: string;
}

/**
 * The first diagnostic gives the place, and any others follow in the frame. The place is given whole and not as a
 * position, which the host would look up in the importing file even where the fault is in an included one.
 */
export function toLog([first, ...others]: readonly Diagnostic[], grammarFile: string): Log {
  const { message, code, file = grammarFile, line, column } = first!;
  const frame = [formatFrame(first!), ...others.map(formatDiagnostic)].join("\n\n");
  // Rollup counts columns from 0.
  const loc = line === undefined ? undefined : { file, line, column: column! - 1 };
  return { message, code, id: file, ...(loc && { loc }), ...(frame && { frame }) };
}
