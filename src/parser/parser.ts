import { Chart, REJECT } from "./chart.js";
import type { Column } from "./states.js";
import { CROWD, refuseCycles } from "./cycles.js";
import { describeFailure } from "./errors.js";
import { Grammar } from "./grammar.js";
import { ItemLexer } from "./item-lexer.js";
import { prepare, type Prepared } from "./prepared.js";
import type { Lookahead } from "./tables.js";
import type { CompiledRules, Lexer, LexerState, ParseError, ParserOptions, ParserRule, Unchecked } from "./types.js";

interface LexerToken {
  readonly type?: string;
  readonly text?: string;
  readonly value: string;
  readonly line?: number;
  readonly col?: number;
}

/** What `save` gives, and `restore` takes. */
interface Saved {
  [key: string]: Unchecked;
  lexerState: LexerState;
}

/** A parser with nearley's interface, results and errors. */
export class Parser {
  /** What a postprocessor gets as `reject`. */
  static fail: NonNullable<unknown> = REJECT;

  grammar: Grammar;
  options: ParserOptions;
  lexer: Lexer;
  lexerState?: LexerState | undefined;
  /** How many tokens have been read. */
  current = 0;
  /** The parses of the input so far. It is undefined before the first `feed`. */
  results!: Unchecked[];
  /** @internal */
  private column: Column;
  /** @internal */
  private readonly history: Column[] = [];
  /** @internal */
  private hasFailed = false;
  /** @internal */
  private readonly prepared: Prepared;
  /** @internal */
  private readonly chart: Chart;

  constructor(grammar: Grammar | CompiledRules, options?: ParserOptions);
  constructor(rules: CompiledRules | ParserRule[], start?: string, options?: ParserOptions);
  constructor(given: Grammar | CompiledRules | ParserRule[], second?: string | ParserOptions, third?: ParserOptions) {
    // A `Grammar` of nearley's own will do too.
    const isReady = "byName" in given;
    const { rules, start, lexer } = (this.grammar = isReady ? given : Grammar.fromCompiled(given, second as string));
    this.options = { keepHistory: false, lexer: lexer || new ItemLexer() };
    const options = typeof second === "object" ? second : third;
    if (options) Object.assign(this.options, options);
    this.lexer = this.options.lexer ?? lexer ?? new ItemLexer();
    this.prepared = prepare(rules);
    this.chart = new Chart(this.prepared.tables, rules, start, CROWD, refuseCycles);
    this.column = this.chart.begin();
    if (this.options.keepHistory) this.history.push(this.column);
  }

  /** What `restore` takes to go back to each position, with `keepHistory`. Without it, only the current one is there. */
  get table(): Saved[] {
    return Object.assign(this.history.slice(), { [this.column.index]: this.column }) as Saved[];
  }

  /** Reads the next part of the input, and sets `results`. It throws a `ParseError` where the input does not fit. */
  feed(chunk: string): this {
    const { lexer, chart, prepared } = this;
    const { keepHistory, lookahead: mayLookAhead = !prepared.isTimed } = this.options;
    const isPlain = lexer instanceof ItemLexer;
    const first = this.column;
    let column = first;
    this.hasFailed = false;
    lexer.reset(chunk, this.lexerState);
    for (;;) {
      let token: LexerToken | undefined;
      try {
        token = lexer.next() as LexerToken | undefined;
      } catch (error) {
        throw this.lexerFailure(column, error as Error & { token?: LexerToken });
      }
      if (!token) break;
      const { type, text, value } = token;
      const lookahead = isPlain
        ? prepared.lookaheadOfItem(value)
        : prepared.lookaheadOfToken(type, text === undefined ? value : text);
      const next = chart.scan(column, lookahead, isPlain ? value : token);
      if (!next) {
        const found = (type ? `${type} token: ` : "") + JSON.stringify(value === undefined ? token : value);
        throw this.failure(column, lookahead, token, lexer.formatError(token, "Syntax error"), found);
      }
      // As in nearley, a postprocessor sees the count of the tokens before its last one.
      this.current = column.index;
      if (keepHistory || !mayLookAhead) {
        chart.complete(next);
        if (keepHistory) [column.lexerState, this.history[next.index]] = [lexer.save(), next];
        this.current++;
      }
      column = next;
    }
    chart.complete(column);
    if (column !== first) this.lexerState = lexer.save();
    this.moveTo(column);
    this.results = this.finish();
    return this;
  }

  /** The parses of the input so far. */
  finish(): Unchecked[] {
    return this.hasFailed ? [] : this.chart.complete(this.column).slice();
  }

  /** The current position, for `restore`. */
  save(): Saved {
    this.column.lexerState = this.lexerState;
    return this.column as Saved;
  }

  /** Goes back to a position that `save` gave. */
  restore(saved: Saved): void {
    this.moveTo(saved as unknown as Column);
    this.lexerState = saved.lexerState;
    this.hasFailed = false;
    this.results = this.finish();
  }

  /** Goes back to the position after so many tokens. It needs `keepHistory`. */
  rewind(index: number): void {
    if (!this.options.keepHistory) throw new Error("set option `keepHistory` to enable rewinding");
    this.restore(this.history[index] as Saved);
  }

  /** @internal */
  private moveTo(column: Column): void {
    this.column = column;
    this.current = column.index;
    if (this.options.keepHistory) this.history.splice(column.index, Infinity, column);
  }

  /** @internal */
  private lexerFailure(column: Column, { token, message }: Error & { token?: LexerToken }): ParseError {
    if (!token) return this.failure(column, undefined, token, message, "input (lexer error)");
    const found = `input ${JSON.stringify(token.text![0])} (lexer error)`;
    return this.failure(column, undefined, token, this.lexer.formatError(token, "Syntax error"), found);
  }

  /** @internal */
  private failure(
    column: Column,
    refused: Lookahead | undefined,
    token: LexerToken | undefined,
    heading: string,
    found: string,
  ): ParseError {
    const { text, expected } = describeFailure(this.chart.allStates(column, refused), this.grammar.rules, found);
    this.moveTo(column);
    this.hasFailed = true;
    // moo throws without a token, and then only its message has the place.
    const [, lineText, colText] = /line (\d+) col (\d+)/.exec(heading) ?? [];
    const inMessage = lineText ? { line: Number(lineText), col: Number(colText) } : undefined;
    const { line, col } =
      (this.lexer instanceof ItemLexer ? this.lexer.place() : token?.line ? token : inMessage) ?? {};
    return Object.assign(new Error(`${heading}\n${text}`), { offset: column.index, token, expected, line, col });
  }
}
