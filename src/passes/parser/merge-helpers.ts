/**
 * Merges the helpers that have the same rules and run no code, so that a parser predicts them once.
 *
 *     S -> H x | K y    H -> a | b    K -> a | b
 *     S -> H x | H y    H -> a | b
 */
import { components } from "../../analysis/components.js";
import { effectsOf, mutationTest } from "../../analysis/effects.js";
import { usesGraph } from "../../analysis/reachable.js";
import { allRules, isEntryPoint, withRules, type Grammar, type Rule } from "../../grammar/grammar.js";
import { partsOf, type Term } from "../../grammar/recipe.js";
import { isName, SymbolNumbers, type GrammarSymbol } from "../../grammar/symbol.js";

export function mergeHelpers(grammar: Grammar): Grammar {
  const mayMutate = mutationTest(grammar);
  const exposed = new Set(allRules(grammar).flatMap((rule) => (mayMutate(rule) ? rule.symbols : [])));
  const canShare = ({ name, recipe }: Rule): boolean =>
    !effectsOf(recipe).runsCode && !(effectsOf(recipe).allocates && exposed.has(name));
  const helpers = [...usesGraph(grammar)].filter(
    ([name]) => !isEntryPoint(grammar, name) && grammar.rules.get(name)!.every(canShare),
  );
  const graph = new Map(helpers);

  const numbers = new SymbolNumbers();
  const [byKey, merged] = [new Map<string, string>(), new Map<string, string>()];
  const rename = (symbol: GrammarSymbol): GrammarSymbol => (isName(symbol) && merged.get(symbol)) || symbol;
  for (const name of components(graph).flatMap(({ members }) => members.filter((member) => graph.has(member)))) {
    const keyOf = ({ symbols, recipe }: Rule): string =>
      `${symbols.map((symbol) => (symbol === name ? "self" : numbers.of(rename(symbol)))).join()} ${termKey(recipe.term)}`;
    const key = grammar.rules.get(name)!.map(keyOf).join("|");
    if (byKey.has(key)) merged.set(name, byKey.get(key)!);
    else byKey.set(key, name);
  }
  if (merged.size === 0) return grammar;
  const rules = allRules(grammar).filter(({ name }) => !merged.has(name));
  return withRules(
    grammar,
    rules.map((rule) => ({ ...rule, symbols: rule.symbols.map(rename) })),
  );
}

/** Equal for terms that give the same value, if they run no code. */
function termKey(term: Term): string {
  if (term.kind === "source") return `${term.origin.action?.builtin ?? "array"}${term.origin.symbols.length}`;
  const detail =
    term.kind === "use" ? `(${termKey(term.recipe.term)})` : "index" in term ? term.index : "by" in term ? term.by : "";
  return `${term.kind}${detail}(${partsOf(term).map(termKey).join()})`;
}
