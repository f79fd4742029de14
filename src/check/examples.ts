/** Short texts that a grammar's symbols derive, from which a finding builds its example. */
import { nullableTest } from "../analysis/nullable.js";
import { memberOf } from "../analysis/overlap.js";
import { settle } from "../analysis/settle.js";
import { charSetOf } from "../grammar/charset.js";
import { allRules, rulesOf, withRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName, showSymbol, SymbolNumbers, type GrammarSymbol, type Terminal } from "../grammar/symbol.js";

export type Text = readonly Terminal[];

/** Anything longer makes a poor example, and the shortest text of a symbol can be exponentially long. */
const LONGEST = 80;

/** How many texts are kept for one symbol, and for all. The search for ambiguity can never be complete. */
const MOST_TEXTS = { each: 48, all: 100_000 };

/** A rule that can reject may be there to settle an ambiguity, so no finding rests on one. */
export const isSure = (rule: Rule): boolean => !rule.origin.action?.rejects;

/** `undefined` stands for a text that is too long. */
export function joinTexts(parts: readonly (Text | undefined)[]): Text | undefined {
  const length = parts.reduce((sum, part) => sum + (part?.length ?? Infinity), 0);
  return length > LONGEST ? undefined : (parts as Text[]).flat();
}

export class Examples {
  /** How many texts to keep for a symbol. */
  readonly most: number;
  readonly numbers = new SymbolNumbers();
  /** Whether a symbol can be empty without the consent of an action. */
  readonly canBeEmpty: (symbol: GrammarSymbol) => boolean;
  private readonly shortestTexts = new Map<string, Text>();
  private readonly sampleTexts = new Map<string, Map<string, Text>>();
  private readonly contexts = new Map<string, { before: Text; after: Text }>();

  constructor(private readonly grammar: Grammar) {
    this.most = Math.min(MOST_TEXTS.each, Math.ceil(MOST_TEXTS.all / grammar.rules.size));
    this.canBeEmpty = nullableTest(withRules(grammar, allRules(grammar).filter(isSure)));
    settle(grammar, (rule) => {
      const { name, symbols } = rule;
      const text = this.shortest(symbols);
      // A rule that can be empty and can reject most often rejects just that.
      if (text?.length === 0 && !isSure(rule)) return false;
      if (!text || text.length >= (this.shortestTexts.get(name)?.length ?? Infinity)) return false;
      return Boolean(this.shortestTexts.set(name, text));
    });
    for (const name of grammar.rules.keys()) this.sampleTexts.set(name, new Map());
    settle(grammar, (rule) => {
      const { name, symbols } = rule;
      const known = this.sampleTexts.get(name)!;
      const { size } = known;
      if (size >= this.most || !isSure(rule)) return false;
      for (const text of this.samples(symbols)) if (known.size < this.most) known.set(this.numbers.key(text), text);
      return known.size > size;
    });
    this.findContexts();
  }

  shortest(symbols: readonly GrammarSymbol[]): Text | undefined {
    return joinTexts(symbols.map((symbol) => (isName(symbol) ? this.shortestTexts.get(symbol) : [symbol])));
  }

  /** Some texts that a row of symbols derives. None is empty. */
  samples(symbols: readonly GrammarSymbol[]): Text[] {
    const solid = symbols.filter((symbol) => !this.canBeEmpty(symbol));
    if (solid.length > 1) return [this.shortest(solid)].filter((text) => text !== undefined);
    return (solid.length === 1 ? solid : symbols.slice(0, this.most)).flatMap((symbol) =>
      isName(symbol) ? [...(this.sampleTexts.get(symbol)?.values() ?? [])] : [[symbol]],
    );
  }

  /** A whole input in which a symbol derives this text, if a start leads to the symbol. */
  inputAround(name: string, text: Text): Text | undefined {
    const context = this.contexts.get(name);
    return context && [...context.before, ...text, ...context.after];
  }

  /** Characters are shown as one string, and tokens one by one. */
  show(text: Text): string {
    const plain = text.map((terminal) => ("pattern" in terminal && memberOf(charSetOf(terminal))) || terminal);
    if (!this.grammar.source.script?.lexer && plain.every((terminal) => "literal" in terminal)) {
      return JSON.stringify(plain.map(({ literal }) => literal).join(""));
    }
    return `\`${plain.map(showSymbol).join(" ")}\``;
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
