import { components } from "../analysis/components.js";
import { reachable, usesGraph } from "../analysis/reachable.js";
import { listOf, note, warning, type Diagnostic } from "../grammar/diagnostic.js";
import { showName, type Grammar } from "../grammar/grammar.js";
import type { Span } from "../grammar/span.js";
import { MOST_NOTES } from "./faults.js";

/** Whether the user wrote a name. It is false for helpers, and for the names in nearley's `@builtin` files. */
export function isWritten({ source }: Grammar, name: string): boolean {
  return !source.anonymous.has(name) && !source.definitions.get(name)?.nameSpan?.source.file?.startsWith("@builtin/");
}

/** One finding for each unused name. The names that only it leads to are listed in that finding. */
export function findUnreachable(grammar: Grammar): Diagnostic[] {
  const graph = usesGraph(grammar);
  const covered = reachable(grammar);
  const placeOf = (name: string): Span | undefined => grammar.rules.get(name)![0]!.origin.nameSpan;
  const findings = new Map<string, Diagnostic>();
  for (const { members } of components(graph).reverse()) {
    const root = members.find((name) => !covered.has(name) && grammar.rules.has(name) && isWritten(grammar, name));
    if (root === undefined) continue;
    const group = new Set([root]);
    for (const name of group) for (const used of graph.get(name) ?? []) if (!covered.has(used)) group.add(used);
    for (const name of group) covered.add(name);
    const others = [...group].slice(1).filter((name) => grammar.rules.has(name) && isWritten(grammar, name));
    const more =
      others.length > 0 ? `, and so neither can ${listOf(others.map((name) => showName(grammar, name)))}` : "";
    const message = `${showName(grammar, root)} cannot be reached from the start ${showName(grammar, grammar.start)}${more}`;
    findings.set(
      root,
      warning("unreachable-symbol", message, {
        at: placeOf(root),
        notes: others
          .slice(0, MOST_NOTES)
          .map((name) => note(`${showName(grammar, name)} is unreachable too`, placeOf(name))),
        cure: "use it, remove it, or name it as an entry point with --start",
        symbol: root,
      }),
    );
  }
  return [...grammar.rules.keys()].flatMap((name) => findings.get(name) ?? []);
}
