/** What all parsers of one grammar share. Many programs make a new `Grammar` for each parse, so it is found by the rules. */
import { isPlainPattern, MAYBE, NO, Tables, YES, type Lookahead, type Matcher, type RunnableRule } from "./tables.js";
import { dependsOnTiming } from "./timing.js";

/** The lookaheads of one type of token: for most texts, and for each that is a literal of the grammar. */
interface TypeLookaheads {
  readonly plain: Lookahead;
  readonly byLiteral: Map<unknown, Lookahead>;
}

const byRules = new WeakMap<readonly RunnableRule[], Prepared>();
const byFirstRule = new WeakMap<object, Prepared>();

export function prepare(rules: readonly RunnableRule[]): Prepared {
  let prepared = byRules.get(rules);
  if (prepared?.ruleCount !== rules.length) {
    prepared = byFirstRule.get(rules[0]!.symbols);
    if (!prepared?.fits(rules)) byFirstRule.set(rules[0]!.symbols, (prepared = new Prepared(rules)));
    byRules.set(rules, prepared);
  }
  return prepared;
}

export class Prepared {
  readonly tables: Tables;
  readonly ruleCount: number;
  /** Some postprocessor depends on when it runs, so none may be skipped or put off. */
  readonly isTimed: boolean;
  /** Each rule's name, postprocessor, length and symbols, one after another. */
  private readonly content: unknown[] = [];
  private readonly literals = new Set<unknown>();
  private longestLiteral = -1;
  private readonly byCharacter: (Lookahead | undefined)[] = [];
  private readonly byType = new Map<unknown, TypeLookaheads>();

  constructor(rules: readonly RunnableRule[]) {
    this.tables = new Tables(rules);
    this.ruleCount = rules.length;
    const postprocessors = new Set<RunnableRule["postprocess"]>();
    for (const { name, symbols, postprocess } of rules) {
      this.content.push(name, postprocess, symbols.length);
      for (const symbol of symbols) this.content.push(symbol);
      postprocessors.add(postprocess);
    }
    this.isTimed = [...postprocessors].some(isTimed);
    for (const { matcher } of this.tables.terminals) {
      if (matcher.test || matcher.type) continue;
      this.literals.add(matcher.literal);
      this.longestLiteral = Math.max(this.longestLiteral, String(matcher.literal).length);
    }
  }

  fits(rules: readonly RunnableRule[]): boolean {
    const { content } = this;
    let at = 0;
    for (const { name, symbols, postprocess } of rules) {
      if (content[at++] !== name || content[at++] !== postprocess || content[at++] !== symbols.length) return false;
      for (const symbol of symbols) if (content[at++] !== symbol) return false;
    }
    return at === content.length;
  }

  /** For an item of the input where there is no lexer. */
  lookaheadOfItem(item: unknown): Lookahead {
    if (typeof item !== "string" || item.length !== 1) return this.lookaheadOfToken(undefined, item);
    return (this.byCharacter[item.charCodeAt(0)] ??= this.tables.lookahead((matcher) =>
      isPlainPattern(matcher) ? (matcher.test(item) ? YES : NO) : verdict(matcher, undefined, item),
    ));
  }

  lookaheadOfToken(type: unknown, text: unknown): Lookahead {
    let known = this.byType.get(type);
    if (!known) {
      const plain = this.tables.lookahead((matcher) => verdict(matcher, type, NaN));
      this.byType.set(type, (known = { plain, byLiteral: new Map() }));
    }
    // Looking a text up means reading all of it, which is wasted on a long one.
    if (typeof text === "string" && text.length > this.longestLiteral) return known.plain;
    let lookahead = known.byLiteral.get(text);
    if (lookahead) return lookahead;
    if (!this.literals.has(text)) return known.plain;
    known.byLiteral.set(text, (lookahead = this.tables.lookahead((matcher) => verdict(matcher, type, text))));
    return lookahead;
  }
}

/** Many postprocessors have the same text, and a program may prepare one grammar more than once. */
const verdicts = new Map<string, boolean>();
const MOST_VERDICTS = 10_000;

function isTimed(postprocess: unknown): boolean {
  if (!postprocess) return false;
  // denull's own postprocessors hide the text of those that they call, so one of them carries a mark.
  if ((postprocess as { lookahead?: boolean }).lookahead === false) return true;
  const text = String(postprocess);
  if (verdicts.size > MOST_VERDICTS) verdicts.clear();
  if (!verdicts.has(text)) verdicts.set(text, dependsOnTiming(text));
  return verdicts.get(text)!;
}

function verdict(matcher: Matcher, type: unknown, text: unknown): number {
  if (matcher.test) return MAYBE;
  return (matcher.type ? matcher.type === type : matcher.literal === text) ? YES : NO;
}
