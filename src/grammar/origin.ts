import type { Span } from "./span.js";
import type { Code, GrammarSymbol } from "./symbol.js";

/**
 * Actions whose effect is known: the first child, `null`, the children joined as text, and a copy of the first
 * child with the second appended. The last three build such a list without the copies.
 */
export type Builtin = "first" | "null" | "join" | "append" | "bufferAppend" | "bufferAppendAndRelease" | "bufferRead";

/** What turns a rule's children into its value. A rule without one gives the array of its children. */
export interface Action {
  /** Absent where the notation supplied the action, and not the user. */
  readonly code?: Code;
  readonly builtin?: Builtin | undefined;
  /** It may look at where its match starts. */
  readonly seesPosition?: boolean;
  /** It may look at the rule that it belongs to. */
  readonly seesRule?: boolean;
  /** Evaluating the code has no effect, and gives a function. */
  readonly isPlain?: boolean;
  /** Its text shows that it can refuse a match. */
  readonly rejects?: boolean;
  /** Its text shows that it depends on when it runs, as `depth++` does. */
  readonly isTimed?: boolean;
  /** The indexes of the only children that it reads, where its text shows them. */
  readonly childrenRead?: readonly number[] | undefined;
}

/** A rule of the grammar that the user wrote. */
export interface Origin {
  readonly name: string;
  readonly symbols: readonly GrammarSymbol[];
  readonly weight?: number | undefined;
  readonly action?: Action | undefined;
  /** Where the right side stands. */
  readonly span?: Span | undefined;
  /** Where the name stands, or the expression that an anonymous symbol was made for. */
  readonly nameSpan?: Span | undefined;
  readonly symbolSpans?: readonly (Span | undefined)[] | undefined;
}
