/** The shortest text of each symbol, and the shortest input around it. */
import { fixpoint } from "../analysis/fixpoint.js";
import { rulesOf, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName, type GrammarSymbol, type Terminal } from "../grammar/symbol.js";

export type Text = readonly Terminal[];

/** Anything longer makes a poor example, and the shortest text of a symbol can be exponentially long. */
const LONGEST = 80;

/** The user may have written `reject` to resolve an ambiguity, so findings use only the rules that pass this test. */
export const cannotReject = (rule: Rule): boolean => !rule.origin.action?.rejects;

/** Concatenates texts. As an argument and as the result, `undefined` stands for a text that is too long. */
export function joinTexts(parts: readonly (Text | undefined)[]): Text | undefined {
  const length = parts.reduce((sum, part) => sum + (part?.length ?? Infinity), 0);
  return length > LONGEST ? undefined : (parts as Text[]).flat();
}

export class ShortTexts {
  private readonly shortestTexts = new Map<string, Text>();
  private readonly contexts = new Map<string, { before: Text; after: Text }>();

  constructor(protected readonly grammar: Grammar) {
    fixpoint(grammar, (rule) => {
      const { name, symbols } = rule;
      const text = this.shortest(symbols);
      // If a nullable rule can reject, the empty match is most often what it rejects.
      if (text?.length === 0 && !cannotReject(rule)) return false;
      if (!text || text.length >= (this.shortestTexts.get(name)?.length ?? Infinity)) return false;
      return Boolean(this.shortestTexts.set(name, text));
    });
    this.findContexts();
  }

  shortest(symbols: readonly GrammarSymbol[]): Text | undefined {
    return joinTexts(symbols.map((symbol) => (isName(symbol) ? this.shortestTexts.get(symbol) : [symbol])));
  }

  /** A whole input in which a symbol derives this text, if a start leads to the symbol. */
  inputAround(name: string, text: Text): Text | undefined {
    const context = this.contexts.get(name);
    return context && [...context.before, ...text, ...context.after];
  }

  private findContexts(): void {
    const pending = new Set(this.grammar.starts);
    for (const start of pending) this.contexts.set(start, { before: [], after: [] });
    for (const name of pending) {
      pending.delete(name);
      const outer = this.contexts.get(name)!;
      for (const { symbols } of rulesOf(this.grammar, name)) {
        const whole = joinTexts([outer.before, this.shortest(symbols), outer.after]);
        if (!whole) continue;
        let end = outer.before.length;
        for (const symbol of symbols) {
          const start = end;
          end += isName(symbol) ? this.shortestTexts.get(symbol)!.length : 1;
          if (!isName(symbol)) continue;
          const known = this.contexts.get(symbol);
          if (known && known.before.length + known.after.length <= whole.length - (end - start)) continue;
          this.contexts.set(symbol, { before: whole.slice(0, start), after: whole.slice(end) });
          pending.add(symbol);
        }
      }
    }
  }
}
