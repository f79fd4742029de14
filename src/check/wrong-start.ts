import { components } from "../analysis/components.js";
import { reachable, usesGraph } from "../analysis/reachable.js";
import { note, quote, warning, type Diagnostic } from "../grammar/diagnostic.js";
import type { Grammar } from "../grammar/grammar.js";
import { isWritten } from "./unreachable.js";

const MOST_TRIED = 20;

/** For a form that prunes: warns if another name leads to more than the first rule does, or if half of the names go. */
export function findWrongStart(grammar: Grammar): Diagnostic[] {
  const { start, rules, source } = grammar;
  if (start !== source.origins[0]?.name) return [];
  const count = (names: Iterable<string>): number =>
    [...names].filter((name) => rules.has(name) && isWritten(grammar, name)).length;
  const reached = reachable(grammar);
  const [kept, all] = [count(reached), count(rules.keys())];
  if (kept === all) return [];
  let best = { name: start, size: 0 };
  let tries = 0;
  // Each name comes before those that it uses, and a name that another leads to cannot be the better start.
  for (const { members } of components(usesGraph(grammar)).reverse()) {
    const name = members.find((member) => !reached.has(member) && count([member]) > 0);
    if (name === undefined || ++tries > MOST_TRIED) continue;
    const below = reachable(grammar, [name]);
    for (const other of below) reached.add(other);
    if (count(below) > best.size) best = { name, size: count(below) };
  }
  if (best.size <= kept && 2 * kept > all) return [];
  const message = `the first rule, ${quote(start)}, is taken as the start, so ${all - kept} of the ${all} names cannot be reached and are dropped`;
  return [
    warning("unreachable-symbol", message, {
      at: source.definitions.get(start)?.nameSpan,
      notes: [
        note(`${quote(best.name)} leads to ${best.size} of the names`, source.definitions.get(best.name)?.nameSpan),
      ],
      cure: `if ${quote(best.name)} is the start, say so with --start, or the option \`starts\``,
      symbol: best.name,
    }),
  ];
}
