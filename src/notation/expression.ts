/** The surface syntax that the readers of the BNF family give, before it is lowered to plain rules. */
import type { Part } from "../grammar/origin.js";
import type { Span } from "../grammar/span.js";
import type { Terminal } from "../grammar/symbol.js";

export type Expression = { readonly span: Span } & (
  | {
      /** A word. It becomes a name if it has a rule, epsilon if it is a word such as `ε`, and otherwise a token. */
      readonly kind: "name";
      readonly name: string;
      /** It is written like a name, as `<item>` is, so a missing rule deserves a warning. */
      readonly expectsRule?: boolean;
    }
  /** An empty literal is epsilon. */
  | { readonly kind: "terminal"; readonly terminal: Terminal }
  | { readonly kind: "sequence"; readonly items: readonly Expression[] }
  | { readonly kind: "choice"; readonly options: readonly Expression[] }
  | {
      /** An option is a repeat from 0 to 1. */
      readonly kind: "repeat";
      readonly item: Expression;
      readonly min: number;
      /** May be Infinity. */
      readonly max: number;
      readonly separator?: Expression | undefined;
    }
  | {
      /** What `item` matches and `exception` does not. */
      readonly kind: "except";
      readonly item: Expression;
      readonly exception: Expression;
      /** It was written `!exception item`, which is the same only where both are single characters. */
      readonly isLookahead?: boolean;
    }
);

export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

/** The name of a rule, where it is defined or declared. */
export interface Head {
  readonly name: string;
  readonly nameSpan: Span;
}

export interface Definition extends Head {
  readonly body: Expression;
  /** The weight of each rule that the body gives. */
  readonly weight?: number | undefined;
  readonly parts?: readonly Part[] | undefined;
}

export function between(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

export function partsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "sequence":
      return expression.items;
    case "choice":
      return expression.options;
    case "repeat":
      return expression.separator ? [expression.item, expression.separator] : [expression.item];
    case "except":
      return [expression.item, expression.exception];
    default:
      return [];
  }
}

/** The alternatives of an expression, without the brackets that only group them. */
export function optionsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "sequence" && expression.items.length === 1) return optionsOf(expression.items[0]!);
  return expression.kind === "choice" ? expression.options.flatMap(optionsOf) : [expression];
}
