import type { Diagnostic, Note } from "./diagnostic.js";
import { addTo } from "./grammar.js";

const MOST_APART = 3;
const MOST_NOTES = 5;

/** The places of a few diagnostics, and a count of the others. */
export function alsoAt(diagnostics: readonly Diagnostic[], label: (diagnostic: Diagnostic) => string): Note[] {
  const notes = diagnostics.slice(0, MOST_NOTES).map((diagnostic): Note => {
    const { file, line, column, excerpt } = diagnostic;
    const place = excerpt && { line: line!, column: column!, excerpt };
    return { message: label(diagnostic), ...(file !== undefined && { file }), ...place };
  });
  const more = diagnostics.length - notes.length;
  return more > 0 ? [...notes, { message: `and ${more} more` }] : notes;
}

/** Where more than a few warnings have the same code, the first takes the places of the others as notes. */
export function foldWarnings(warnings: readonly Diagnostic[]): Diagnostic[] {
  // A warning about a symbol says something that the others do not.
  const kindOf = ({ code, symbol }: Diagnostic): string => `${code} ${symbol}`;
  const kinds = new Map<string, Diagnostic[]>();
  for (const warning of warnings) addTo(kinds, kindOf(warning), warning);
  return warnings.flatMap((warning) => {
    const kind = kinds.get(kindOf(warning))!;
    if (kind.length <= MOST_APART) return warning;
    if (warning !== kind[0]) return [];
    return { ...warning, notes: [...warning.notes, ...alsoAt(kind.slice(1), () => "also here")] };
  });
}
