/** What the passes share that cut a rule into helper symbols. */
import type { Grammar, Rule } from "../../grammar/grammar.js";
import { Namer } from "../../grammar/names.js";
import { bundle, child, gap, part, recipe, series, use, type Term } from "../../grammar/recipe.js";
import { SymbolNumbers, type GrammarSymbol } from "../../grammar/symbol.js";

/** A symbol of the rule that is being cut, or a helper symbol that stands for several pieces. */
export interface Piece {
  readonly symbol: GrammarSymbol;
  readonly parts?: readonly Piece[];
}

/** The values of a row of symbols, and the positions around them: one more than there are values. */
interface Row {
  readonly values: Term[];
  readonly gaps: Term[];
}

/** A helper's value: the values of its symbols, and then the positions between them if those are wanted. */
function pack({ values, gaps }: Row, withGaps: boolean): Term {
  return bundle(withGaps ? [...values, ...gaps.slice(1, -1)] : values);
}

/** Finds the symbols that a rule's pieces stand for among its children. */
function unpack(pieces: readonly Piece[]): Row {
  const row: Row = { values: [], gaps: [] };
  const visit = ({ parts }: Piece, value: Term, start: Term): void => {
    if (parts) {
      parts.forEach((inner, index) =>
        visit(inner, part(value, index), index ? part(value, parts.length + index - 1) : start),
      );
    } else {
      row.values.push(value);
      row.gaps.push(start);
    }
  };
  pieces.forEach((piece, index) => visit(piece, child(index), gap(index)));
  row.gaps.push(gap(pieces.length));
  return row;
}

export function piecesOf(rule: Rule): Piece[] {
  return rule.symbols.map((symbol) => ({ symbol }));
}

/** Makes helper symbols. Equal pieces share one, also between rules. */
export class Cutter {
  readonly numbers = new SymbolNumbers();
  private readonly helpers = new Map<string, string>();
  private readonly pending: Rule[] = [];
  private namer: Namer | undefined;

  constructor(private readonly grammar: Grammar) {}

  has(rule: Rule, parts: readonly Piece[]): boolean {
    return this.helpers.has(this.key(rule, parts));
  }

  join(rule: Rule, parts: readonly Piece[]): Piece {
    const key = this.key(rule, parts);
    let name = this.helpers.get(key);
    if (name === undefined) {
      name = (this.namer ??= Namer.for(this.grammar)).numbered(rule.origin.name);
      this.helpers.set(key, name);
      const row = { values: series(child, 0, parts.length), gaps: series(gap, 0, parts.length + 1) };
      const symbols = parts.map((piece) => piece.symbol);
      const value = pack(row, needsInnerGaps(rule));
      this.pending.push({ name, symbols, weight: 1, recipe: recipe(value), origin: rule.origin });
    }
    return { symbol: name, parts };
  }

  /** The rule with these pieces as its right side, and after it the helpers that are new. */
  finish(rule: Rule, pieces: readonly Piece[]): Rule[] {
    if (pieces.length === rule.symbols.length) return [rule];
    const { values, gaps } = unpack(pieces);
    const symbols = pieces.map((piece) => piece.symbol);
    return [
      { ...rule, symbols, recipe: recipe(use(rule.recipe, values, (index) => gaps[index]!)) },
      ...this.pending.splice(0).reverse(),
    ];
  }

  private key(rule: Rule, parts: readonly Piece[]): string {
    return (needsInnerGaps(rule) ? "@" : "") + this.numbers.key(parts.map((piece) => piece.symbol));
  }
}

function needsInnerGaps(rule: Rule): boolean {
  return rule.recipe.gaps.some((index) => index > 0 && index < rule.symbols.length);
}

/** Joins neighbours two by two. Doing so in rounds keeps the helpers of a very long rule shallow. */
export function joinNeighbours(
  pieces: readonly Piece[],
  join: (left: Piece, right: Piece) => Piece | undefined,
): Piece[] {
  const joined: Piece[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const pair = at + 1 < pieces.length ? join(pieces[at]!, pieces[at + 1]!) : undefined;
    joined.push(pair ?? pieces[at]!);
    if (pair) at++;
  }
  return joined;
}
