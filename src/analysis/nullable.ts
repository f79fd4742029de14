/** Which names are nullable, that is, derive the empty string. With `S -> A A` and `A -> a | ε`, both are. */
import { addTo, allRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../grammar/symbol.js";
import { productiveIn } from "./productive.js";

const nullableCache = new WeakMap<Grammar["rules"], ReadonlyMap<string, Rule>>();

/** The nullable names, each with a rule by which it is empty. A name comes after the names in that rule. */
export function nullable(grammar: Grammar): ReadonlyMap<string, Rule> {
  let found = nullableCache.get(grammar.rules);
  if (!found) {
    // A name is nullable if it still derives a string once the rules with terminals are gone.
    found = productiveIn(allRules(grammar).filter((rule) => rule.symbols.every(isName)));
    nullableCache.set(grammar.rules, found);
  }
  return found;
}

/** A test for whether a symbol is nullable. A terminal never is. */
export function nullableTest(grammar: Grammar): (symbol: GrammarSymbol) => boolean {
  const names = nullable(grammar);
  return (symbol) => isName(symbol) && names.has(symbol);
}

/** For each nullable name, its rules whose symbols are all nullable. */
export function emptyRules(grammar: Grammar): Map<string, Rule[]> {
  const isNullable = nullableTest(grammar);
  const names = [...nullable(grammar).keys()];
  return new Map(
    names.map((name) => [name, grammar.rules.get(name)!.filter((rule) => rule.symbols.every(isNullable))]),
  );
}

/** The names that derive the empty string and nothing else. Every rule must be productive. */
export function onlyEmpty(grammar: Grammar): Set<string> {
  const isNullable = nullableTest(grammar);
  const users = new Map<string, string[]>();
  const canRead = new Set<string>();
  for (const name of nullable(grammar).keys()) {
    for (const { symbols } of grammar.rules.get(name)!) {
      if (!symbols.every(isNullable)) canRead.add(name);
      else for (const symbol of symbols) addTo(users, symbol as string, name);
    }
  }
  for (const name of canRead) for (const user of users.get(name) ?? []) canRead.add(user);
  return new Set([...nullable(grammar).keys()].filter((name) => !canRead.has(name)));
}
