/** The forms that a grammar can be put in, and the passes that make each. */
import { hasTangledRecursion } from "../analysis/left-corners.js";
import type { Grammar } from "../grammar/grammar.js";
import { binarise } from "./cnf/binarise.js";
import { liftTerminals } from "./cnf/lift-terminals.js";
import { removeUnits } from "./cnf/remove-units.js";
import { breakCycles } from "./epsilon/break-cycles.js";
import { cutLongRules } from "./epsilon/cut-long-rules.js";
import { omitNullable, omitOnlyEmpty } from "./epsilon/omit-nullable.js";
import { factorPrefixes } from "./ll/factor-prefixes.js";
import { fuseNullable } from "./ll/fuse-nullable.js";
import { inlineHelpers, inlineRenamings } from "./ll/inline-helpers.js";
import { removeLeftRecursion } from "./ll/remove-left-recursion.js";
import { shortenClusters } from "./ll/shorten-clusters.js";
import { attachOptionals } from "./parser/attach-optionals.js";
import { bufferLists } from "./parser/buffer-lists.js";
import { factorForParser } from "./parser/factor-for-parser.js";
import { inlineAliases, inlineSingleUses } from "./parser/inline-rules.js";
import { mergeHelpers } from "./parser/merge-helpers.js";
import { sequence, when, type Pass, type Settings } from "./pass.js";
import { dropUnreachable } from "./shared/drop-useless.js";
import { isolateNullableStarts, isolateStarts } from "./shared/isolate-starts.js";
import { mergeDuplicates } from "./shared/merge-duplicates.js";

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
    passes: sequence(removeEmpty(when(isCompact, cutLongRules)), when(prunes, dropUnreachable)),
    tuned: sequence(
      bufferLists,
      removeEmpty(sequence(shortenClusters, attachOptionals)),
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
      when(hasTangledRecursion, removeEmpty(cutLongRules)),
      mergeDuplicates,
      removeLeftRecursion,
      inlineRenamings,
      factorPrefixes,
      omitOnlyEmpty,
      when(keepsEmpty, isolateNullableStarts),
      shortenClusters,
      fuseNullable,
      // For a grammar that fusing left alone.
      removeEmpty(cutLongRules),
      inlineHelpers,
    ),
    prunes: true,
    keepsWeights: false,
    isPredictive: true,
  },
} as const satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;
