/** Edits the user's file, and gives the result only if it reads back as the grammar that was to be written. */
import { useCounts } from "../../../analysis/reachable.js";
import { GrammarError, type Report } from "../../../grammar/diagnostic.js";
import { foldWarnings } from "../../../grammar/fold-warnings.js";
import { sourceOf, type Grammar, type Input } from "../../../grammar/grammar.js";
import { inline } from "../../../passes/shared/inline.js";
import { BRACKETS } from "../print.js";
import type { Attempt, Editing } from "./editing.js";
import { applyEdits, hasSameSymbols, intactHelpers } from "./edits.js";
import { meansTheSame } from "./read-back.js";
import { rewrite } from "./rewrite.js";
import { SidePrinter } from "./side-printer.js";
import { WrittenRules } from "./written-rules.js";

/** The `edit` of a format. It gives nothing if no attempt reads back right. */
export const editWith =
  (editing: Editing) =>
  (whole: Grammar, report: Report, read: Input["read"]): string | undefined => {
    const grammar = whole.form === "epsilon-free" ? withoutNeedlessHelpers(whole) : whole;
    const file = new WrittenRules(grammar.source, grammar.source.input!.file.text);
    for (const attempt of attemptsFor(grammar, file, editing)) {
      try {
        const printer = new SidePrinter(grammar, file, editing, attempt);
        const edits = rewrite(grammar, file, printer, attempt.keepsSides, editing.comment);
        const text = applyEdits(
          file.text,
          edits.concat(editing.otherEdits?.(grammar, file.text, printer.names, printer.report) ?? []),
        );
        if (!meansTheSame(grammar, printer, read(text))) continue;
        foldWarnings(printer.warnings).forEach(report);
        return text;
      } catch (error) {
        if (!(error instanceof GrammarError)) throw error;
      }
    }
    return undefined;
  };

/** Once it cannot be empty, the helper for `x?` is just `x`. The user never named it, so it need not show. */
function withoutNeedlessHelpers(grammar: Grammar): Grammar {
  const { anonymous } = grammar.source;
  if (anonymous.size === 0) return grammar;
  const [uses, intact] = [useCounts(grammar), intactHelpers(sourceOf(grammar), grammar, hasSameSymbols)];
  const names = [...grammar.rules.keys()].filter((name) => !anonymous.has(name));
  return inline(grammar, names, (rule, inner) => {
    const { name, symbols } = inner[0]!;
    if (!anonymous.has(name) || intact.has(name)) return false;
    return inner.length === 1
      ? symbols.length <= 3 || uses.get(name) === 1
      : rule.symbols.length === 1 && uses.get(name) === 1;
  });
}

/** From the fewest edits to the most. */
function attemptsFor(grammar: Grammar, file: WrittenRules, { syntax, otherOperators = [] }: Editing): Attempt[] {
  const isFlat = grammar.form === "cnf" || grammar.form === "ll";
  const usual: Attempt = {
    operators: undefined,
    comma: file.comma ?? syntax.comma,
    keepsHelpers: !isFlat,
    keepsSides: true,
  };
  const mayLackOperators = otherOperators.includes(undefined);
  // In the notation of the classroom, `*` and `?` are terminals.
  const takesOperators =
    grammar.inPlace && (!mayLackOperators || grammar.source.anonymous.size > 0 || /["<⟨]|'\S+'/.test(file.text));
  const styles = [syntax.operators, ...otherOperators].filter((operators) => operators && takesOperators);
  if (file.usesBrackets) styles.sort((a, b) => Number(b === BRACKETS) - Number(a === BRACKETS));
  const withOperators = styles.map((operators) => ({ ...usual, operators }));
  if (styles.length > 0 && !mayLackOperators) return withOperators;
  return [
    ...withOperators,
    ...(file.isUnspaced ? [{ ...usual, comma: "" }] : []),
    usual,
    { ...usual, keepsHelpers: false },
    { ...usual, keepsHelpers: false, keepsSides: false },
  ];
}
