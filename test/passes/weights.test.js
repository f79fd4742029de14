import { fromJson, readGrammar, removeEpsilon, toCnf, toJson, toLl, writeGrammar } from "denull";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { faultOf } from "../support/files.js";
import { inside, termination } from "../support/forms.js";
import { grammars, runs, sequences, usable, weighted } from "../support/random.js";

const pcfg = (text) => readGrammar(text, { format: "nltk" });
const INPUTS = sequences(["a", "b"], 3);

function expectSumsOfOne({ rules }) {
  const sums = new Map();
  for (const { name, weight } of rules) sums.set(name, (sums.get(name) ?? 0) + weight);
  for (const [name, sum] of sums) expect(sum, name).toBeCloseTo(1, 9);
}

describe.each([
  ["compact", removeEpsilon],
  ["expand", (grammar, options) => removeEpsilon(grammar, { ...options, strategy: "expand" })],
  ["cnf", toCnf],
])("%s", (_, convert) => {
  test("every string keeps its probability, and the sums stay 1", () => {
    const terminals = [{ literal: "a" }, { literal: "b" }];
    const sources = weighted(usable(grammars({ terminals, names: ["S", "A", "B"], longest: 5 })));
    const property = fc.property(sources, fc.boolean(), (source, mayDrop) => {
      const wanted = INPUTS.map((input) => inside(source, input));
      fc.pre(!wanted.includes(undefined));
      const dropEmpty = mayDrop && wanted[0] < 0.99 && wanted.slice(1).some(Boolean);
      const json = toJson(convert(fromJson(source), { dropEmpty }));
      INPUTS.forEach((input, at) => {
        const scaled = at === 0 ? 0 : wanted[at] / (1 - wanted[0]);
        expect(inside(json, input)).toBeCloseTo(dropEmpty ? scaled : wanted[at], 9);
      });
      if ([...termination(source).values()].every((mass) => mass > 1 - 1e-12)) expectSumsOfOne(json);
    });
    fc.assert(property, runs(60));
  });

  test("an empty cycle has its closed form, even where it only just ends", () => {
    const json = toJson(convert(pcfg("S -> S S [0.5] | 'a' [0.25] | [0.25]")));
    const empty = 1 - Math.SQRT1_2;
    expect(inside(json, [])).toBeCloseTo(empty, 10);
    expect(inside(json, ["a"])).toBeCloseTo(0.25 / (1 - empty), 10);
    expectSumsOfOne(json);
    expect(inside(toJson(convert(pcfg("S -> 'a' E [1]\nE -> E E [0.5] | [0.5]"))), ["a"])).toBeCloseTo(1, 9);
  });

  test("a long list of words that several symbols lead to keeps its probabilities", () => {
    const words = Array.from({ length: 40 }, (_, n) => `'w${n}' [0.02]`).join(" | ");
    const source = pcfg(
      `S -> A B [1]\nA -> W [0.7] | 'a' [0.3]\nB -> W [0.4] | A [0.5] | [0.1]\nW -> ${words} | V [0.2]\nV -> 'v' [1]`,
    );
    const json = toJson(convert(source));
    for (const input of sequences(["w3", "a", "v"], 2))
      expect(inside(json, input)).toBeCloseTo(inside(toJson(source), input), 10);
    expectSumsOfOne(json);
  });

  test.each([
    [
      [
        ["S", ["S"], 1],
        ["S", [{ literal: "a" }], 1],
      ],
    ],
    [
      [
        ["S", ["S", "S"], 1],
        ["S", [], 1],
        ["S", [{ literal: "a" }], 1],
      ],
    ],
  ])("weights that diverge are an error (%#)", (rows) => {
    const rules = rows.map(([name, symbols, weight]) => ({ name, symbols, weight }));
    expect(faultOf(() => convert(fromJson({ version: 1, start: "S", rules }))).code).toBe("weights-diverge");
  });
});

test("what happens to the weights is said", () => {
  const warnings = [];
  const onWarning = ({ code, message }) => warnings.push(`${code}: ${message}`);
  const source = pcfg("S -> 'a' S [0.5] | [0.5]");
  removeEpsilon(source, { dropEmpty: true, onWarning });
  expect(toJson(toLl(source, { onWarning })).rules.some((rule) => "weight" in rule)).toBe(false);
  writeGrammar(source, "bnf", { onWarning });
  expect(warnings).toEqual(
    [/^empty-dropped: .*scaled up/, /^weights-dropped: the LL/, /^weights-dropped: bnf/].map((text) =>
      expect.stringMatching(text),
    ),
  );
});

test("where the empty string has all the weight, dropping it scales nothing", () => {
  const warnings = [];
  const json = toJson(
    removeEpsilon(pcfg("S -> 'a' [0] | [1]"), { dropEmpty: true, onWarning: ({ message }) => warnings.push(message) }),
  );
  expect([inside(json, ["a"]), warnings]).toEqual([0, ["the empty string left the language of `S`"]]);
});
