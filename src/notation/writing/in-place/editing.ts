import type { Report } from "../../../grammar/diagnostic.js";
import type { Grammar, Rule } from "../../../grammar/grammar.js";
import type { Operators, Syntax } from "../print.js";
import type { Naming } from "../rename.js";
import type { Edit } from "./edits.js";
/** What a format tells about itself, so that its files can be edited. */
export interface Editing {
  readonly syntax: Syntax;
  /** The name of a new helper, as the notation can spell it. */
  readonly naming: Naming;
  /** Matches a comment that can stand inside a rule. */
  readonly comment?: RegExp;
  /** The other ways in which this format's files write operators, or do without. */
  readonly otherOperators?: readonly (Operators | undefined)[];
  /** Prints a rule with what its source rule had beside symbols, such as an action or a weight. */
  readonly decorate?: (rule: Rule, texts: readonly string[], context: DecorateContext) => string;
  /** The edits outside the rules. `names` has the spelling of each name of the output. */
  readonly otherEdits?: (grammar: Grammar, text: string, names: ReadonlyMap<string, string>, report: Report) => Edit[];
}

export interface DecorateContext {
  readonly grammar: Grammar;
  readonly empty: string;
  readonly report: Report;
}

/** One way to write the changes. What a file's notation allows shows only when the result is read back. */
export interface Attempt {
  readonly operators: Operators | undefined;
  readonly comma: string | undefined;
  /** A helper whose rules have not changed is written as it was, as `x+` is. Otherwise it gets a rule of its own. */
  readonly keepsHelpers: boolean;
  /** Right sides that have not changed stay as they are written. */
  readonly keepsSides: boolean;
}
