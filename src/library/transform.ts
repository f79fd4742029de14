/** Puts a grammar in a form: checks the options and the source, and runs the form's passes. */
import { emptyWeights } from "../analysis/empty-weights.js";
import { nullable } from "../analysis/nullable.js";
import { findConflicts } from "../check/conflicts.js";
import { findCycles, findUndefined, findUnproductive } from "../check/faults.js";
import { fail, GrammarError, quote, warning, type Diagnostic, type Report } from "../grammar/diagnostic.js";
import { allRules, freeze, requireGrammar, showName, withRules, type Grammar } from "../grammar/grammar.js";
import { DEFAULT_MAX_SIZE } from "../grammar/limits.js";
import { didYouMean } from "../grammar/names.js";
import { checkOptions, ofType, oneOf, type Expectation } from "../grammar/options.js";
import { FORMS, type Form } from "../passes/forms.js";
import { holdMaxSize, type Settings } from "../passes/pass.js";
import { dropUnproductive, dropUnreachable } from "../passes/shared/drop-useless.js";

export interface TransformOptions {
  /** `compact`, the default, keeps the output linear in size. `expand` lists every combination. */
  readonly strategy?: "compact" | "expand" | undefined;
  /** Entry points that keep their epsilon. The first becomes the start. */
  readonly starts?: readonly string[] | undefined;
  /** Drops the starts' epsilon too, so that the empty string leaves the language. */
  readonly dropEmpty?: boolean | undefined;
  /** Drops the rules that no start reaches. */
  readonly prune?: boolean | undefined;
  /** The largest output allowed, as the sum of 1 + right-side length. */
  readonly maxSize?: number | undefined;
  readonly onWarning?: ((diagnostic: Diagnostic) => void) | undefined;
}

export const TRANSFORM_OPTIONS: Record<keyof TransformOptions, Expectation> = {
  strategy: oneOf(["compact", "expand"]),
  starts: {
    accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
    description: "an array of names",
  },
  dropEmpty: ofType("boolean"),
  prune: ofType("boolean"),
  maxSize: { accepts: (value) => typeof value === "number" && value >= 1, description: "a positive number" },
  onWarning: ofType("function"),
};

/** A grammar with the same language, in which no rule is empty but the start's. */
export function removeEpsilon(grammar: Grammar, options?: TransformOptions): Grammar {
  return transform(grammar, FORMS["epsilon-free"], options);
}

/** A grammar with the same language, in Chomsky normal form. */
export function toCnf(grammar: Grammar, options?: TransformOptions): Grammar {
  return transform(grammar, FORMS.cnf, options);
}

/** A grammar with the same language, and with no epsilon and no left recursion. An LL(1) one becomes strong LL(2). */
export function toLl(grammar: Grammar, options?: TransformOptions): Grammar {
  return transform(grammar, FORMS.ll, options);
}

export function transform(input: Grammar, form: Form, options: TransformOptions = {}): Grammar {
  requireGrammar(input);
  checkOptions(options, TRANSFORM_OPTIONS);
  const { strategy = "compact", dropEmpty = false, maxSize = DEFAULT_MAX_SIZE, onWarning: report = () => {} } = options;
  const settings: Settings = { strategy, dropEmpty, prune: form.prunes || options.prune === true, maxSize, report };

  let grammar = reportFaults(withStarts(input, options.starts), report);
  if (settings.prune) grammar = dropUnreachable(grammar);
  if (grammar.weighted && !form.keepsWeights) grammar = dropWeights(grammar, form, report);
  const emptied = dropEmpty ? grammar.starts.filter((start) => nullable(grammar).has(start)) : [];
  const result = form.passes({ ...grammar, startsOnly: grammar.startsOnly || form.prunes }, settings);
  const isScaled = (start: string): boolean => grammar.weighted && emptyWeights(grammar).get(start)! < 1;
  for (const start of emptied) reportDroppedEmpty(result, start, isScaled(start), report);
  holdMaxSize(result, settings);
  if (form.isPredictive && options.onWarning) findConflicts(result).forEach((conflict) => report(conflict));
  const again = {
    strategy,
    dropEmpty,
    prune: settings.prune,
    starts: result.starts,
    maxSize: Math.max(maxSize, DEFAULT_MAX_SIZE),
  };
  const tuned = tunedForm(form, options);
  return freeze({ ...result, tune: tuned && (() => transform(input, tuned, again)) });
}

/** A user who asks for every combination gets just those. */
export function tunedForm({ tuned, ...form }: Form, { strategy }: TransformOptions): Form | undefined {
  return tuned && strategy !== "expand" ? { ...form, passes: tuned } : undefined;
}

export function withStarts(grammar: Grammar, names: readonly string[] = []): Grammar {
  const starts = names.length > 0 ? [...new Set(names)] : [grammar.start];
  for (const start of starts) {
    if (grammar.rules.has(start)) continue;
    fail("unknown-start", `the start ${quote(start)} has no rule`, { cure: didYouMean(start, grammar.rules.keys()) });
  }
  return { ...grammar, start: starts[0]!, starts };
}

/** Gives the grammar without the rules that can never match. */
function reportFaults(grammar: Grammar, report: Report): Grammar {
  const usable = dropUnproductive(grammar);
  const faults = usable === grammar ? [] : [...findUndefined(grammar), ...findUnproductive(grammar)];
  const errors = faults.filter((fault) => fault.severity === "error");
  // Cycles are looked for here, since some of them vanish as epsilon goes.
  for (const fault of [...faults, ...findCycles(usable)]) if (fault.severity !== "error") report(fault);
  if (errors.length > 0) throw new GrammarError(errors);
  return usable;
}

function dropWeights(grammar: Grammar, form: Form, report: Report): Grammar {
  const message = `the ${form.title} form cannot keep weights, so they are left out`;
  report(warning("weights-dropped", message, { at: grammar.source.origins[0]?.span }));
  return {
    ...withRules(
      grammar,
      allRules(grammar).map((rule) => ({ ...rule, weight: 1 })),
    ),
    weighted: false,
  };
}

function reportDroppedEmpty(result: Grammar, start: string, isScaled: boolean, report: Report): void {
  const at = result.source.definitions.get(start)?.nameSpan;
  if (!result.rules.has(start)) {
    const message = `the start ${showName(result, start)} derives only the empty string, so nothing is left without it`;
    fail("empty-language", message, { at, cure: "leave out dropEmpty (--drop-empty)" });
  }
  const scaled = isScaled ? ", and the probabilities of the other strings are scaled up to make up for it" : "";
  report(
    warning("empty-dropped", `the empty string left the language of ${showName(result, start)}${scaled}`, {
      at,
      symbol: start,
    }),
  );
}
