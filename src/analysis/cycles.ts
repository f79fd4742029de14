import { addTo, type Grammar, type Rule } from "../grammar/grammar.js";
import { isName } from "../grammar/symbol.js";
import { cyclicComponents, type Graph } from "./components.js";
import { nullableTest } from "./nullable.js";

/** A name on a right side: `target` is `rule.symbols[index]`. */
export interface Link {
  readonly rule: Rule;
  readonly index: number;
  readonly target: string;
}

/** The links whose target can match all of its rule's text. `A -> B C` has one to `B` if `C` is nullable. */
export function unitLinks(grammar: Grammar): Map<string, Link[]> {
  const isNullable = nullableTest(grammar);
  const isRequired = (symbol: string): boolean => !isNullable(symbol);
  const links = new Map<string, Link[]>();
  for (const [name, rules] of grammar.rules) {
    for (const rule of rules) {
      if (!rule.symbols.every(isName)) continue;
      const required = rule.symbols.findIndex(isRequired);
      if (required !== rule.symbols.findLastIndex(isRequired)) continue;
      rule.symbols.forEach((target, index) => {
        if (required < 0 || required === index) addTo(links, name, { rule, index, target });
      });
    }
  }
  return links;
}

export function graphOf(links: ReadonlyMap<string, readonly Link[]>): Graph {
  return new Map([...links].map(([name, list]) => [name, list.map((link) => link.target)]));
}

/** The ways in which a name derives just itself. */
export const cycles = (grammar: Grammar): Link[][] => shortestLoops(grammar, unitLinks(grammar));

/** For each group of names that lead to one another, a shortest chain of links from one member back to itself. */
export function shortestLoops(grammar: Grammar, links: ReadonlyMap<string, readonly Link[]>): Link[][] {
  return cyclicComponents(graphOf(links)).map((members) => {
    const inside = new Set(members);
    const first = members.find((name) => !grammar.source.anonymous.has(name)) ?? members[0]!;
    const arrivals = new Map<string, Link>();
    const queue = [first];
    for (const name of queue) {
      for (const link of links.get(name)!) {
        if (!inside.has(link.target) || arrivals.has(link.target)) continue;
        arrivals.set(link.target, link);
        queue.push(link.target);
      }
    }
    const chain = [arrivals.get(first)!];
    while (chain.at(-1)!.rule.name !== first) chain.push(arrivals.get(chain.at(-1)!.rule.name)!);
    return chain.reverse();
  });
}
