import { expect, test } from "vitest";
import { trackEnds } from "../../../src/passes/shared/track-ends.js";
import { allRules, withRules } from "../../../src/grammar/grammar.js";
import { gap, recipe } from "../../../src/grammar/recipe.js";
import { apply } from "../apply.js";

/** Runs trackEnds as if the first rule's recipe needed the gap after its first symbol. */
function trackFirstSymbol(grammar) {
  const [first, ...others] = allRules(grammar);
  return trackEnds(withRules(grammar, [{ ...first, recipe: recipe(gap(1)) }, ...others]));
}

test("moves the rules of the name before a gap to a helper", () => {
  const before = { S: "A c", A: "a" };
  const after = { S: "A_end c", A: "A_end", A_end: "a" };
  expect(apply(trackFirstSymbol, before)).toEqual(after);
});

test("changes nothing if no recipe needs a later gap", () => {
  const before = { S: "A c", A: "a" };
  expect(apply(trackEnds, before)).toEqual(before);
});
