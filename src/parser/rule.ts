import type { Matcher } from "./tables.js";

/** Turns a rule's children into its value. It may return `reject` to refuse the match. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in @types/nearley, so that the same programs compile
export type Postprocessor = (data: any[], location?: number, reject?: NonNullable<unknown>) => unknown;

/** One name with one right side. A postprocessor gets its rule as `this`. */
export class Rule {
  /** The `id` of the rule that was made last. */
  static highestId = 0;
  id = ++Rule.highestId;

  constructor(
    public name: string,
    public symbols: unknown[],
    public postprocess?: Postprocessor | undefined,
  ) {}

  /** The rule as nearley's messages show it, with a dot before the symbol at `withCursorAt`. */
  toString(withCursorAt?: number): string {
    const shown = this.symbols.map((symbol) => {
      if (typeof symbol === "string") return symbol;
      const { literal, type, test } = symbol as Matcher;
      if (literal) return JSON.stringify(literal);
      return symbol instanceof RegExp ? String(symbol) : type ? `%${String(type)}` : `<${String(test)}>`;
    });
    const parts = withCursorAt === undefined ? [shown] : [shown.slice(0, withCursorAt), shown.slice(withCursorAt)];
    return `${this.name} → ${parts.map((part) => part.join(" ")).join(" ● ")}`;
  }
}
