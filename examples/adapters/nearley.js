import { removeEpsilon } from "denull";
import { fromNearley, toNearley, transformNearley } from "denull/nearley";
import nearley from "nearley";

// This is the shape of what a module from nearleyc exports.
const compiled = {
  ParserStart: "number",
  ParserRules: [
    { name: "number", symbols: ["sign", /[0-9]/], postprocess: ([sign, digit]) => sign * Number(digit) },
    { name: "sign", symbols: [{ literal: "-" }], postprocess: () => -1 },
    { name: "sign", symbols: [], postprocess: () => 1 },
  ],
};

const grammars = {
  original: compiled,
  "in one call": transformNearley(compiled),
  "step by step": toNearley(removeEpsilon(fromNearley(compiled))),
};

for (const [name, grammar] of Object.entries(grammars)) {
  const parse = (input) => new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(input).results;
  const empty = grammar.ParserRules.filter(({ symbols }) => symbols.length === 0);
  console.log(`${name}: ${empty.length} empty, 7 is ${parse("7")} and -7 is ${parse("-7")}`);
}
