/**
 * An Earley parser makes a state to predict each rule, and one to complete it. These passes save both, where no
 * action can tell: none may run later than it did, or more often.
 */
import { effectsOf, mutationTest } from "../../analysis/effects.js";
import { leftRecursiveGroups } from "../../analysis/left-corners.js";
import { useCounts } from "../../analysis/reachable.js";
import { entryPoints, isEntryPoint, type Grammar, type Rule } from "../../grammar/grammar.js";
import { inline } from "../ll/inline.js";

/** Whether these rules' values may as well be made each time that a rule which uses them completes. */
function delayTest(grammar: Grammar): (user: Rule, inner: readonly Rule[]) => boolean {
  const mayMutate = mutationTest(grammar);
  return (user, inner) =>
    inner.every(({ recipe }) => !effectsOf(recipe).runsCode && !(effectsOf(recipe).allocates && mayMutate(user)));
}

/**
 * Inlines the symbols that have one short rule, at every use.
 *
 *     S -> x A y A    A -> B
 *     S -> x B y B
 */
export function inlineAliases(grammar: Grammar): Grammar {
  const canWait = delayTest(grammar);
  return inline(
    grammar,
    entryPoints(grammar),
    (rule, inner) => inner.length === 1 && inner[0]!.symbols.length <= 2 && canWait(rule, inner),
  );
}

/** A name of the user's keeps its rules, so inlining it makes a copy. A long one would save too little. */
const MOST_COPIED = 8;

/**
 * Inlines the symbols that have one use. In a unit rule their actions may come along, since the two rules
 * complete together.
 *
 *     S -> A | x B y    A -> a | b    B -> c d e
 *     S -> a | b | x c d e y
 */
export function inlineSingleUses(grammar: Grammar): Grammar {
  const [uses, canWait] = [useCounts(grammar), delayTest(grammar)];
  const recursive = new Set(leftRecursiveGroups(grammar).flat());
  return inline(grammar, entryPoints(grammar), (rule, inner) => {
    const { name } = inner[0]!;
    if (uses.get(name) !== 1) return false;
    if (rule.symbols.length > 1) return inner.length === 1 && canWait(rule, inner);
    // As a start chosen at run time, a left-recursive symbol would run beside its copy.
    return !isEntryPoint(grammar, name) || (!recursive.has(name) && inner.length <= MOST_COPIED);
  });
}
