/** Which symbols derive the empty string, any string, or a string that is not empty. */
import { addTo, allRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../grammar/symbol.js";
import { productiveIn } from "./productive.js";

const nullableCache = new WeakMap<Grammar["rules"], ReadonlyMap<string, Rule>>();

/** The symbols that can be empty, each with a rule that shows it. */
export function nullable(grammar: Grammar): ReadonlyMap<string, Rule> {
  let found = nullableCache.get(grammar.rules);
  if (!found) {
    // A name is nullable if it still derives a string once the rules with terminals are gone.
    found = productiveIn(allRules(grammar).filter((rule) => rule.symbols.every(isName)));
    nullableCache.set(grammar.rules, found);
  }
  return found;
}

export function nullableTest(grammar: Grammar): (symbol: GrammarSymbol) => boolean {
  const names = nullable(grammar);
  return (symbol) => isName(symbol) && names.has(symbol);
}

/** The rules of each nullable symbol by which it can be empty. */
export function emptyRules(grammar: Grammar): Map<string, Rule[]> {
  const isNullable = nullableTest(grammar);
  const names = [...nullable(grammar).keys()];
  return new Map(
    names.map((name) => [name, grammar.rules.get(name)!.filter((rule) => rule.symbols.every(isNullable))]),
  );
}

/** The symbols that derive the empty string and nothing else. Every rule must be productive. */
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
