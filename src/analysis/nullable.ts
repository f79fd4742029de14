/** Which symbols derive the empty string, any string, or a string that is not empty. */
import { addTo, allRules, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";

/**
 * The symbols that have a rule whose nonterminals are all such symbols too, each with the first such rule.
 * A symbol comes after those that its rule uses.
 */
function grounded(rules: readonly Rule[]): Map<string, Rule> {
  const found = new Map<string, Rule>();
  // Each rule waits on one nonterminal at a time, and moves on when that one is found.
  const waiting = new Map<string, number[]>();
  const cursors = new Uint32Array(rules.length);
  const advance = (index: number): void => {
    const rule = rules[index]!;
    if (found.has(rule.name)) return;
    for (let at = cursors[index]!; at < rule.symbols.length; at++) {
      const symbol = rule.symbols[at];
      if (!isName(symbol) || found.has(symbol)) continue;
      cursors[index] = at;
      return addTo(waiting, symbol, index);
    }
    found.set(rule.name, rule);
  };
  rules.forEach((rule, index) => rule.symbols.length === 0 && advance(index));
  rules.forEach((_, index) => advance(index));
  for (const name of found.keys()) waiting.get(name)?.forEach(advance);
  return found;
}

const nullableCache = new WeakMap<Grammar["rules"], ReadonlyMap<string, Rule>>();

/** The symbols that can be empty, each with a rule that shows it. */
export function nullable(grammar: Grammar): ReadonlyMap<string, Rule> {
  let found = nullableCache.get(grammar.rules);
  if (!found) {
    found = grounded(allRules(grammar).filter((rule) => rule.symbols.every(isName)));
    nullableCache.set(grammar.rules, found);
  }
  return found;
}

export function nullableTest(grammar: Grammar): (symbol: Rule["symbols"][number]) => boolean {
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

/** The symbols that derive some string. */
export function productive(grammar: Grammar): ReadonlyMap<string, Rule> {
  return grounded(allRules(grammar));
}

/** The symbols that derive the empty string and nothing else. Every rule must be productive. */
export function onlyEmpty(grammar: Grammar): Set<string> {
  const isNullable = nullableTest(grammar);
  const users = new Map<string, string[]>();
  const filled = new Set<string>();
  for (const name of nullable(grammar).keys()) {
    for (const { symbols } of grammar.rules.get(name)!) {
      if (!symbols.every(isNullable)) filled.add(name);
      else for (const symbol of symbols) addTo(users, symbol as string, name);
    }
  }
  for (const name of filled) for (const user of users.get(name) ?? []) filled.add(user);
  return new Set([...nullable(grammar).keys()].filter((name) => !filled.has(name)));
}
