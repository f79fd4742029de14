/** The options that every call takes which can warn. */
import { CODES, type DiagnosticCode } from "../grammar/codes.js";
import { fail, quote, type Diagnostic, type Report } from "../grammar/diagnostic.js";
import { didYouMean } from "../grammar/names.js";
import { NAMES, ofType, type Expectation } from "../grammar/options.js";

export interface WarningOptions {
  /** Receives each warning. */
  readonly onWarning?: ((diagnostic: Diagnostic) => void) | undefined;
  /** Warnings with these codes are not reported. */
  readonly allow?: readonly DiagnosticCode[] | undefined;
}

export const WARNING_OPTIONS: Record<keyof WarningOptions, Expectation> = {
  onWarning: ofType("function"),
  allow: { ...NAMES, description: "an array of codes" },
};

export function checkCodes(allow: readonly string[] = []): void {
  for (const code of allow) {
    if ((CODES as readonly string[]).includes(code)) continue;
    fail("invalid-option", `there is no warning with the code ${quote(code)}`, {
      cure: didYouMean(code, CODES) ?? "a warning's code stands between its brackets, as in warning[result-order]",
    });
  }
}

/** Passes on the warnings that are not allowed. It refuses an unknown code. */
export function reporter({ onWarning, allow = [] }: WarningOptions): Report {
  checkCodes(allow);
  return (diagnostic) => void (allow.includes(diagnostic.code) || onWarning?.(diagnostic));
}

/** Whether anyone would hear of a warning. A costly search is only worth it then. */
export const listensFor = (code: DiagnosticCode, { onWarning, allow = [] }: WarningOptions): boolean =>
  onWarning !== undefined && !allow.includes(code);
