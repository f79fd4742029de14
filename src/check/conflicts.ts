/**
 * Finds the LL(2) conflicts: where two terminals of lookahead cannot choose a rule. The grammar must be in the LL form.
 */
import { heightsIn } from "../analysis/components.js";
import { graphOf } from "../analysis/cycles.js";
import { END_OF_INPUT, FirstAndFollow } from "../analysis/first-and-follow.js";
import { leftCorners } from "../analysis/left-corners.js";
import { note, quote, warning, type Diagnostic } from "../grammar/diagnostic.js";
import { addTo, allRules, showName, type Grammar, type Rule } from "../grammar/grammar.js";
import type { Origin } from "../grammar/origin.js";
import { isName, showRule, showSymbol, symbolKey, type Terminal } from "../grammar/symbol.js";

interface Conflict {
  readonly rules: readonly [Rule, Rule];
  /** `undefined` is the end of the input. */
  readonly lookahead: readonly (Terminal | undefined)[];
}

/** One finding for each name with a conflict. Conflicts between the same two origins are reported once. */
export function findConflicts(grammar: Grammar): Diagnostic[] {
  const seen = new Map<Origin, Origin[]>();
  return conflictsOf(grammar).flatMap(({ rules, lookahead }) => {
    const [first, second] = rules.map((rule) => rule.origin) as [Origin, Origin];
    if (seen.get(first)?.includes(second)) return [];
    addTo(seen, first, second);
    const shown = lookahead.map((terminal) => (terminal ? quote(showSymbol(terminal)) : "the end of the input"));
    const choice =
      first === second
        ? `two ways to read ${quote(showRule(first))}`
        : `${quote(showRule(first))} and ${quote(showRule(second))}`;
    return warning("ll-conflict", `the lookahead ${shown.join(", ")} cannot choose between ${choice}`, {
      at: first.span,
      notes: [
        ...(first === second ? [] : [note(`the other rule, of ${showName(grammar, second.name)}`, second.span)]),
        { message: `in the output, they are ${rules.map((rule) => quote(showRule(rule))).join(" and ")}` },
      ],
      cure: "make the two differ sooner, or let the parser prefer one of them",
      symbol: rules[0].name,
    });
  });
}

function conflictsOf(grammar: Grammar): Conflict[] {
  const sets = new FirstAndFollow(grammar);
  const found = new Map<string, Conflict>();
  const notLl1: string[] = [];
  let undecided = 0n;
  for (const [name, rules] of grammar.rules) {
    const [empty, another] = rules.filter((rule) => rule.symbols.length === 0);
    if (empty && another) found.set(name, { rules: [empty, another], lookahead: [undefined] });
    const set = sets.undecided(rules);
    if (set !== 0n) notLl1.push(name);
    undecided |= set;
  }

  // Sets of pairs would be huge, so the second terminals are worked out for one first terminal at a time.
  const secondsAfter = secondsFinder(grammar, sets, notLl1);
  for (const terminal of sets.membersOf(undecided & ~END_OF_INPUT)) {
    const seconds = secondsAfter(terminal!);
    const taken = new Map<string, bigint>();
    for (const [late, set] of seconds) {
      const before = taken.get(late.name) ?? 0n;
      taken.set(late.name, before | set);
      // Of a name's conflicts, the one between short rules shows the cause best.
      const shortest = found.get(late.name)?.rules[1].symbols.length ?? Infinity;
      if (late.symbols.length >= shortest || (before & set) === 0n) continue;
      const isRival = (rule: Rule): boolean => rule !== late && ((seconds.get(rule) ?? 0n) & set) !== 0n;
      const early = grammar.rules.get(late.name)!.find(isRival)!;
      const [second] = sets.membersOf(seconds.get(early)! & set);
      found.set(late.name, { rules: [early, late], lookahead: [terminal, second] });
    }
  }
  return [...grammar.rules.keys()].flatMap((name) => found.get(name) ?? []);
}

/**
 * Makes a function that takes a first terminal. For each rule that can begin with it, the function gives the terminals
 * that can come second. It covers the rules of `roots` and of their left corners.
 */
function secondsFinder(
  grammar: Grammar,
  sets: FirstAndFollow,
  roots: readonly string[],
): (terminal: Terminal) => Map<Rule, bigint> {
  const graph = graphOf(leftCorners(grammar));
  const heights = heightsIn(graph);
  const needed = new Set(roots);
  for (const name of needed) for (const corner of graph.get(name) ?? []) needed.add(corner);
  const [byName, byTerminal] = [new Map<string, Rule[]>(), new Map<string, Rule[]>()];
  for (const rule of allRules(grammar).filter(({ name }) => needed.has(name))) {
    const [first] = rule.symbols;
    if (first !== undefined) addTo(isName(first) ? byName : byTerminal, isName(first) ? first : symbolKey(first), rule);
  }
  return (terminal) => {
    const direct = byTerminal.get(symbolKey(terminal))!;
    const names = new Set(direct.map((rule) => rule.name));
    for (const name of names) for (const rule of byName.get(name) ?? []) names.add(rule.name);
    // The second terminals within each name's own text. Here END_OF_INPUT means that the name can end after the first.
    const inside = new Map<string, bigint>();
    const seconds = new Map<Rule, bigint>();
    const followedBy = (set: bigint, next: bigint): bigint => (set & END_OF_INPUT ? (set ^ END_OF_INPUT) | next : set);
    const enter = (rule: Rule, afterFirst: bigint): void => {
      const set = rule.symbols.length > 1 ? followedBy(afterFirst, sets.first(rule.symbols[1]!)) : afterFirst;
      inside.set(rule.name, (inside.get(rule.name) ?? 0n) | set);
      seconds.set(rule, followedBy(set, sets.follow(rule.name)));
    };
    for (const rule of direct) enter(rule, END_OF_INPUT);
    for (const name of [...names].sort((a, b) => (heights.get(a) ?? 0) - (heights.get(b) ?? 0))) {
      for (const rule of byName.get(name) ?? []) enter(rule, inside.get(name)!);
    }
    return seconds;
  };
}
