/** The surface syntax that the readers of the BNF family give, before it is lowered to plain rules. */
import type { Span } from "../../grammar/span.js";
import type { Terminal } from "../../grammar/symbol.js";

export type Expression = { readonly span: Span } & (
  | {
      /** A nonterminal if it has a rule; else epsilon if it is spelt so; else a token. */
      readonly kind: "name";
      readonly name: string;
      /** It is written like a nonterminal, so that having no rule deserves a warning. */
      readonly expectsRule?: boolean;
    }
  /** An empty literal is epsilon. */
  | { readonly kind: "terminal"; readonly terminal: Terminal }
  | { readonly kind: "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "choice"; readonly options: readonly Expression[] }
  /** `max` may be Infinity. An option is a repeat from 0 to 1. */
  | { readonly kind: "repeat"; readonly item: Expression; readonly min: number; readonly max: number }
);

export interface Definition {
  readonly name: string;
  readonly nameSpan: Span;
  readonly body: Expression;
  /** The weight of each rule that the body gives. */
  readonly weight?: number | undefined;
}

export function between(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}
