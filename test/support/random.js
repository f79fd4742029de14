import fc from "fast-check";

/** Settings for a seeded property test. DENULL_RUNS and DENULL_SEED give a longer or a different run. */
export function runs(usual) {
  return { numRuns: Number(process.env.DENULL_RUNS ?? usual), seed: Number(process.env.DENULL_SEED ?? 1) };
}

const NAMES = ["S", "constructor", "__proto__", "S_1", "S_nonempty"];
const TERMINALS = [{ literal: "a" }, { literal: "b" }, { token: "S_2" }];

/** Small grammars in the JSON form, rich in empty rules and cycles, with names that could trip an implementation. */
export function grammars({ names = NAMES, terminals = TERMINALS, longest = 6, opens = false } = {}) {
  return fc.integer({ min: 1, max: names.length }).chain((count) => {
    const used = names.slice(0, count);
    const symbol = fc.oneof(fc.constantFrom(...used), fc.constantFrom(...terminals));
    const side = fc.oneof(
      fc.constant([]),
      fc.array(symbol, { minLength: 1, maxLength: 2 }),
      fc.array(symbol, { maxLength: longest, size: "max" }),
      // Rules that open with a terminal make a deterministic grammar likelier.
      {
        weight: opens ? 3 : 0,
        arbitrary: fc
          .tuple(fc.constantFrom(...terminals), fc.array(symbol, { maxLength: 3 }))
          .map((parts) => parts.flat()),
      },
    );
    return fc.tuple(...used.map(() => fc.array(side, { minLength: 1, maxLength: 3 }))).map((sides) => ({
      version: 1,
      start: used[0],
      rules: used.flatMap((name, index) => sides[index].map((symbols) => ({ name, symbols }))),
    }));
  });
}

/** The same grammars, cut down to the rules that can match and that the start reaches. */
export function usable(arbitrary) {
  const namesIn = ({ symbols }) => symbols.filter((symbol) => typeof symbol === "string");
  return arbitrary
    .map((json) => {
      let rules = [];
      for (let count = -1; count < rules.length;) {
        count = rules.length;
        rules = json.rules.filter((rule) => namesIn(rule).every((name) => rules.some((other) => other.name === name)));
      }
      const reached = new Set([json.start]);
      for (const name of reached)
        for (const rule of rules) if (rule.name === name) namesIn(rule).forEach((used) => reached.add(used));
      return { ...json, rules: rules.filter(({ name }) => reached.has(name)) };
    })
    .filter(({ rules }) => rules.length > 0);
}

/** The same grammars, with weights that sum to 1 for each name. */
export function weighted(arbitrary) {
  return fc
    .tuple(arbitrary, fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 15, maxLength: 15 }))
    .map(([json, shares]) => {
      const total = (name) => json.rules.reduce((sum, rule, at) => sum + (rule.name === name ? shares[at] : 0), 0);
      return { ...json, rules: json.rules.map((rule, at) => ({ ...rule, weight: shares[at] / total(rule.name) })) };
    });
}

/** All the arrays of at most `most` of the items. */
export function sequences(items, most) {
  return most === 0
    ? [[]]
    : [[], ...sequences(items, most - 1).flatMap((rest) => items.map((item) => [item, ...rest]))];
}
