/** Where two symbols of lookahead cannot choose a rule. The grammar has no epsilon and no left recursion. */
import { components } from "../analysis/components.js";
import { graphOf } from "../analysis/cycles.js";
import { leftCorners } from "../analysis/left-corners.js";
import { END_OF_INPUT, Lookahead } from "../analysis/lookahead.js";
import { note, quote, warning, type Diagnostic } from "../grammar/diagnostic.js";
import { addTo, allRules, label, type Grammar, type Rule } from "../grammar/grammar.js";
import type { Origin } from "../grammar/origin.js";
import { isName, showRule, showSymbol, symbolKey, type Terminal } from "../grammar/symbol.js";

interface Conflict {
  readonly rules: readonly [Rule, Rule];
  /** `undefined` is the end of the input. */
  readonly lookahead: readonly (Terminal | undefined)[];
}

/** One finding for each symbol with a conflict. Copies of the same two source rules share one. */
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
        ...(first === second ? [] : [note(`the other rule, of ${label(grammar, second.name)}`, second.span)]),
        { message: `in the output, they are ${rules.map((rule) => quote(showRule(rule))).join(" and ")}` },
      ],
      cure: "make the two differ sooner, or let the parser prefer one of them",
      symbol: rules[0].name,
    });
  });
}

function conflictsOf(grammar: Grammar): Conflict[] {
  const sets = new Lookahead(grammar);
  const found = new Map<string, Conflict>();
  let open = new Map<string, bigint>();
  for (const [name, rules] of grammar.rules) {
    const [empty, another] = rules.filter((rule) => rule.symbols.length === 0);
    if (empty && another) found.set(name, { rules: [empty, another], lookahead: [undefined] });
    else open.set(name, sets.undecided(rules) & ~END_OF_INPUT);
  }

  // Sets of pairs would be huge, so the second terminals are worked out for one first terminal at a time.
  const secondsAfter = secondsFinder(grammar, sets);
  while ((open = new Map([...open].filter(([name, set]) => set !== 0n && !found.has(name)))).size > 0) {
    const terminal = sets.memberOf(open.values().next().value!)!;
    const bit = sets.first(terminal);
    const seconds = secondsAfter(terminal);
    for (const [name, set] of open) {
      if ((set & bit) === 0n) continue;
      open.set(name, set ^ bit);
      const rules = grammar.rules.get(name)!.filter((rule) => seconds.has(rule));
      let taken = 0n;
      const late = rules.find((rule) => (taken & seconds.get(rule)!) !== 0n || void (taken |= seconds.get(rule)!));
      if (!late) continue;
      const early = rules.find((rule) => (seconds.get(rule)! & seconds.get(late)!) !== 0n)!;
      found.set(name, {
        rules: [early, late],
        lookahead: [terminal, sets.memberOf(seconds.get(early)! & seconds.get(late)!)],
      });
    }
  }
  return [...grammar.rules.keys()].flatMap((name) => found.get(name) ?? []);
}

/** For each rule that can begin with a terminal, what can come next. */
function secondsFinder(grammar: Grammar, sets: Lookahead): (terminal: Terminal) => Map<Rule, bigint> {
  const heights = new Map(
    components(graphOf(leftCorners(grammar))).map(({ members }, height) => [members[0]!, height]),
  );
  const [byName, byTerminal] = [new Map<string, Rule[]>(), new Map<string, Rule[]>()];
  for (const rule of allRules(grammar)) {
    const [first] = rule.symbols;
    if (first !== undefined) addTo(isName(first) ? byName : byTerminal, isName(first) ? first : symbolKey(first), rule);
  }
  return (terminal) => {
    const direct = byTerminal.get(symbolKey(terminal))!;
    const names = new Set(direct.map((rule) => rule.name));
    for (const name of names) for (const rule of byName.get(name) ?? []) names.add(rule.name);
    // Inside a symbol, END_OF_INPUT says that the symbol can end after the terminal.
    const inside = new Map<string, bigint>();
    const seconds = new Map<Rule, bigint>();
    const goOn = (set: bigint, next: bigint): bigint => (set & END_OF_INPUT ? (set ^ END_OF_INPUT) | next : set);
    const enter = (rule: Rule, afterFirst: bigint): void => {
      const set = rule.symbols.length > 1 ? goOn(afterFirst, sets.first(rule.symbols[1]!)) : afterFirst;
      inside.set(rule.name, (inside.get(rule.name) ?? 0n) | set);
      seconds.set(rule, goOn(set, sets.follow(rule.name)));
    };
    for (const rule of direct) enter(rule, END_OF_INPUT);
    for (const name of [...names].sort((a, b) => (heights.get(a) ?? 0) - (heights.get(b) ?? 0))) {
      for (const rule of byName.get(name) ?? []) enter(rule, inside.get(name)!);
    }
    return seconds;
  };
}
