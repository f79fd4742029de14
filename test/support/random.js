import fc from "fast-check";

/** Settings for a seeded property test. DENULL_RUNS and DENULL_SEED give a longer or a different run. */
export function runs(usual) {
  return { numRuns: Number(process.env.DENULL_RUNS ?? usual), seed: Number(process.env.DENULL_SEED ?? 1) };
}

const NAMES = ["S", "constructor", "__proto__", "S_1", "S_nonempty"];
const TERMINALS = [{ literal: "a" }, { literal: "b" }, { token: "S_2" }];

/** Small grammars in the JSON form, rich in empty rules and cycles, with names that could trip an implementation. */
export function grammars({ names = NAMES, terminals = TERMINALS, longest = 6 } = {}) {
  return fc.integer({ min: 1, max: names.length }).chain((count) => {
    const used = names.slice(0, count);
    const symbol = fc.oneof(fc.constantFrom(...used), fc.constantFrom(...terminals));
    const side = fc.oneof(
      fc.constant([]),
      fc.array(symbol, { minLength: 1, maxLength: 2 }),
      fc.array(symbol, { maxLength: longest, size: "max" }),
    );
    return fc.tuple(...used.map(() => fc.array(side, { minLength: 1, maxLength: 3 }))).map((sides) => ({
      version: 1,
      start: used[0],
      rules: used.flatMap((name, index) => sides[index].map((symbols) => ({ name, symbols }))),
    }));
  });
}

/** All the arrays of at most `most` of the items. */
export function sequences(items, most) {
  return most === 0
    ? [[]]
    : [[], ...sequences(items, most - 1).flatMap((rest) => items.map((item) => [item, ...rest]))];
}
