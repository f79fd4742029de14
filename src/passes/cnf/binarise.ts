import { allRules, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { Cutter, joinNeighbours, piecesOf } from "../shared/cutter.js";

/**
 * A rule longer than this is first joined in pairs. One long chain of nullable helpers would give quadratically many
 * rules once the unit rules are removed.
 */
const LONGEST_CHAIN = 12;

/**
 * Cuts every rule down to two symbols. Rules that end alike share their helpers.
 *
 *     S -> a B c D
 *     S -> a S_2    S_2 -> B S_1    S_1 -> c D
 */
export function binarise(grammar: Grammar): Grammar {
  const cutter = new Cutter(grammar);
  const cut = (rule: Rule): Rule[] => {
    let pieces = piecesOf(rule);
    while (pieces.length > LONGEST_CHAIN) pieces = joinNeighbours(pieces, (...pair) => cutter.join(rule, pair));
    while (pieces.length > 2) pieces.push(cutter.join(rule, pieces.splice(-2)));
    return cutter.finish(rule, pieces);
  };
  return withRules(grammar, allRules(grammar).flatMap(cut));
}
