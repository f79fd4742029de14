import { transformNearley } from "denull/nearley";
import nearley from "nearley";
import { chartStates } from "../support/nearley.js";
import { REAL_GRAMMARS } from "../support/real-grammars.js";
import { geometricMean, printTable, times, timeSideBySide } from "./measure.js";

function parseAll(compiled, inputs) {
  const grammar = nearley.Grammar.fromCompiled(compiled);
  return () => inputs.forEach((input) => new nearley.Parser(grammar).feed(input));
}

export async function benchParser() {
  const rows = [];
  for (const { name, compiled, inputs } of REAL_GRAMMARS) {
    const both = [compiled, transformNearley(compiled)];
    const states = both.map((grammar) => inputs.reduce((sum, input) => sum + chartStates(grammar, input), 0));
    const [before, after] = await timeSideBySide(both.map((grammar) => parseAll(grammar, inputs)));
    rows.push({
      name,
      rules: both.map(({ ParserRules }) => ParserRules.length),
      states: states[1] / states[0],
      speed: before / after,
    });
  }
  const mean = (key) => times(geometricMean(rows.map((row) => row[key])));
  printTable("nearley on real grammars, through transformNearley, against the untransformed grammar", [
    ["grammar", "rules", "chart states", "speed"],
    ...rows.map(({ name, rules, states, speed }) => [name, rules.join(" → "), times(states), times(speed)]),
    ["geometric mean", "", mean("states"), mean("speed")],
    ["target", "", "", "≥ 0.90×"],
  ]);
}
