import { nullable } from "../../analysis/nullable.js";
import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import type { GrammarSymbol } from "../../grammar/symbol.js";
import { Cutter, piecesOf, type Piece } from "../shared/cutter.js";

/**
 * Cuts rules for an Earley parser. Each nullable symbol goes into a helper with what follows it, so that the parser
 * meets the choice only when it gets there, and once for all the rules that share the helper. A first
 * symbol stays, because the parser is there at once.
 *
 *     S -> a _ b _ c
 *     S -> a S_1 S_2    S_1 -> _ b    S_2 -> _ c
 */
export function attachOptionals(grammar: Grammar): Grammar {
  const optionals = new Set<GrammarSymbol>(nullable(grammar).keys());
  const cutter = new Cutter(grammar);
  const cut = (rule: Rule): Rule[] => {
    const reversed: Piece[] = [];
    for (const [index, piece] of [...piecesOf(rule).entries()].reverse()) {
      const next = index > 0 && optionals.has(piece.symbol) ? reversed.pop() : undefined;
      reversed.push(next ? cutter.join(rule, [piece, next]) : piece);
    }
    return cutter.finish(rule, reversed.reverse());
  };
  return withRules(grammar, allRules(grammar).flatMap(cut));
}
