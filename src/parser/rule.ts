import type { Matcher } from "./tables.js";
import type { Postprocessor, Unchecked } from "./types.js";

/** One name with one right side. A postprocessor gets its rule as `this`. */
export class Rule {
  /** The `id` of the rule that was made last. */
  static highestId = 0;
  id = ++Rule.highestId;

  constructor(
    public name: string,
    public symbols: Unchecked[],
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
