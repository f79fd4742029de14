/** The forms that a grammar can be put in, and the passes that make each. */
import type { Grammar } from "../grammar/grammar.js";
import { breakCycles } from "./break-cycles.js";
import { cutRules } from "./cut-rules.js";
import { dropUnreachable } from "./drop-useless.js";
import { isolateNullableStarts } from "./isolate-starts.js";
import { mergeDuplicates } from "./merge-duplicates.js";
import { omitNullable, omitOnlyEmpty } from "./omit-empty.js";
import { sequence, when, type Pass, type Settings } from "./pass.js";

export interface Form {
  readonly title: string;
  /** It is given a grammar in which every rule can match. */
  readonly passes: Pass;
  /** It drops what no start reaches, whatever the options say. */
  readonly prunes: boolean;
  readonly keepsWeights: boolean;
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
    prunes: false,
    keepsWeights: true,
  },
} as const satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;
