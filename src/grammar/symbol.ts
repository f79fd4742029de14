import type { Span } from "./span.js";

/** A user's JavaScript: the text of an expression, or the value that it gave. The library never evaluates text. */
export type Code = { readonly text: string; readonly span?: Span | undefined } | { readonly value: unknown };

interface Matched {
  /** The grammar's own code for matching this terminal, such as the `ws` of nearley's `%ws`. */
  readonly matcher?: Code;
}

export interface Literal extends Matched {
  readonly literal: string;
  readonly ignoreCase?: true;
}

export interface Token extends Matched {
  readonly token: string;
  /** It was written like a name but has no rule, which deserves a warning. */
  readonly undeclared?: true;
}

/** A regular expression that matches one character. */
export interface Pattern extends Matched {
  readonly pattern: string;
  readonly flags?: string;
}

export type Terminal = Literal | Token | Pattern;

/** A symbol of a right side. A string is a name, that is, a nonterminal. */
export type GrammarSymbol = string | Terminal;

export function isName(symbol: GrammarSymbol | undefined): symbol is string {
  return typeof symbol === "string";
}

/** A right side in which the names that have an entry in `renames` are replaced. */
export function renameSymbols(
  symbols: readonly GrammarSymbol[],
  renames: ReadonlyMap<string, string>,
): GrammarSymbol[] {
  return symbols.map((symbol) => (isName(symbol) ? (renames.get(symbol) ?? symbol) : symbol));
}

/** A key for maps. Two symbols have the same key if they are of one kind and have the same text and flags. */
export function symbolKey(symbol: GrammarSymbol): string {
  if (isName(symbol)) return `n${symbol}`;
  if ("literal" in symbol) return (symbol.ignoreCase ? "i" : "l") + symbol.literal;
  if ("pattern" in symbol) return `p${symbol.flags ?? ""}/${symbol.pattern}`;
  return symbol.matcher && "text" in symbol.matcher ? `c${symbol.matcher.text}` : `t${symbol.token}`;
}

/** Numbers symbols as it meets them, so that sequences of them can be compared and looked up. */
export class SymbolNumbers {
  private readonly names = new Map<string, number>();
  private readonly terminals = new Map<string, number>();
  private readonly objects = new Map<Terminal, number>();
  readonly symbols: GrammarSymbol[] = [];

  of(symbol: GrammarSymbol): number {
    if (isName(symbol)) return this.intern(this.names, symbol, symbol);
    let number = this.objects.get(symbol);
    if (number === undefined) {
      number = this.intern(this.terminals, symbolKey(symbol), symbol);
      this.objects.set(symbol, number);
    }
    return number;
  }

  key(symbols: readonly GrammarSymbol[]): string {
    return symbols.map((symbol) => this.of(symbol)).join();
  }

  private intern(table: Map<string, number>, key: string, symbol: GrammarSymbol): number {
    let number = table.get(key);
    if (number === undefined) table.set(key, (number = this.symbols.push(symbol) - 1));
    return number;
  }
}

/** A symbol as messages show it. */
export function showSymbol(symbol: GrammarSymbol): string {
  if (isName(symbol)) return symbol;
  if ("literal" in symbol) return JSON.stringify(symbol.literal) + (symbol.ignoreCase ? "i" : "");
  return "token" in symbol ? symbol.token : symbol.pattern;
}

export function showRule(rule: { readonly name: string; readonly symbols: readonly GrammarSymbol[] }): string {
  return `${rule.name} -> ${rule.symbols.map(showSymbol).join(" ") || "ε"}`;
}

/** A symbol as the JSON form has it, without `matcher` and `undeclared`. */
export function plainSymbol(symbol: GrammarSymbol): GrammarSymbol {
  if (isName(symbol)) return symbol;
  if ("token" in symbol) return { token: symbol.token };
  if ("literal" in symbol)
    return symbol.ignoreCase ? { literal: symbol.literal, ignoreCase: true } : { literal: symbol.literal };
  return symbol.flags ? { pattern: symbol.pattern, flags: symbol.flags } : { pattern: symbol.pattern };
}

/** Whether a terminal matches a text as a whole. A token matches its own name. */
export function matches(terminal: Terminal, leaf: string): boolean {
  if ("token" in terminal) return leaf === terminal.token;
  if ("pattern" in terminal) return new RegExp(`^(?:${terminal.pattern})$`, terminal.flags).test(leaf);
  return terminal.ignoreCase ? leaf.toLowerCase() === terminal.literal.toLowerCase() : leaf === terminal.literal;
}
