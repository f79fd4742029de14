/** The forms that a grammar can be put in, and the passes that make each. */
import { hasTangledRecursion } from "../analysis/left-corners.js";
import type { Grammar } from "../grammar/grammar.js";
import { binarise } from "./binarise.js";
import { breakCycles } from "./break-cycles.js";
import { cutRules } from "./cut-rules.js";
import { dropUnreachable } from "./drop-useless.js";
import { factorPrefixes } from "./factor-prefixes.js";
import { fuseNullable } from "./fuse-nullable.js";
import { inlineHelpers, inlineRenamings } from "./inline-helpers.js";
import { isolateNullableStarts, isolateStarts } from "./isolate-starts.js";
import { liftTerminals } from "./lift-terminals.js";
import { mergeDuplicates } from "./merge-duplicates.js";
import { omitNullable, omitOnlyEmpty } from "./omit-empty.js";
import { attachOptionals } from "./parser/attach-optionals.js";
import { bufferLists } from "./parser/buffer-lists.js";
import { factorForParser } from "./parser/factor-for-parser.js";
import { inlineAliases, inlineSingleUses } from "./parser/inline-rules.js";
import { mergeHelpers } from "./parser/merge-helpers.js";
import { sequence, when, type Pass, type Settings } from "./pass.js";
import { removeLeftRecursion } from "./remove-left-recursion.js";
import { removeUnits } from "./remove-units.js";
import { shortenRuns } from "./shorten-runs.js";

export interface Form {
  readonly title: string;
  /** It is given a grammar in which every rule can match. */
  readonly passes: Pass;
  /** The same form, tuned for nearley. */
  readonly tuned?: Pass;
  /** It drops what no start reaches, whatever the options say. */
  readonly prunes: boolean;
  readonly keepsWeights: boolean;
  /** It is meant for a parser with two symbols of lookahead, so the conflicts that remain are reported. */
  readonly isPredictive?: boolean;
}

const keepsEmpty = (_: Grammar, settings: Settings): boolean => !settings.dropEmpty;
const isCompact = (_: Grammar, settings: Settings): boolean => settings.strategy === "compact";
const prunes = (_: Grammar, settings: Settings): boolean => settings.prune;

/** The textbook's steps, around a pass that cuts the rules first. */
function removeEmpty(cut: Pass): Pass {
  return sequence(
    omitOnlyEmpty,
    when(keepsEmpty, isolateNullableStarts),
    cut,
    omitNullable,
    breakCycles,
    mergeDuplicates,
  );
}

export const FORMS = {
  "epsilon-free": {
    title: "Epsilon-free",
    passes: sequence(removeEmpty(when(isCompact, cutRules)), when(prunes, dropUnreachable)),
    tuned: sequence(
      bufferLists,
      removeEmpty(sequence(shortenRuns, attachOptionals)),
      when(prunes, dropUnreachable),
      inlineAliases,
      mergeHelpers,
      inlineSingleUses,
      factorForParser,
    ),
    prunes: false,
    keepsWeights: true,
  },
  cnf: {
    title: "Chomsky normal form",
    passes: sequence(
      isolateStarts,
      removeEmpty(binarise),
      dropUnreachable,
      removeUnits,
      mergeDuplicates,
      dropUnreachable,
      liftTerminals,
    ),
    prunes: true,
    keepsWeights: true,
  },
  ll: {
    title: "LL",
    passes: sequence(
      omitOnlyEmpty,
      when(hasTangledRecursion, removeEmpty(cutRules)),
      mergeDuplicates,
      removeLeftRecursion,
      inlineRenamings,
      factorPrefixes,
      omitOnlyEmpty,
      when(keepsEmpty, isolateNullableStarts),
      shortenRuns,
      fuseNullable,
      // For a grammar that fusing left alone.
      removeEmpty(cutRules),
      inlineHelpers,
    ),
    prunes: true,
    keepsWeights: false,
    isPredictive: true,
  },
} as const satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;
