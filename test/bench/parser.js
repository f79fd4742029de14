import { readGrammar, removeEpsilon, writeGrammar } from "denull";
import { transformNearley } from "denull/nearley";
import denull from "denull/parser";
import nearley from "nearley";
import { deepStrictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import peggy from "peggy";
import { loadScript, stockGrammar } from "../support/nearley.js";
import { REAL_GRAMMARS } from "../support/real-grammars.js";
import { geometricMean, printTable, times, timeSideBySide } from "./measure.js";

function parseAll({ Parser, Grammar }, compiled, inputs) {
  const grammar = Grammar.fromCompiled(compiled);
  return () => inputs.map((input) => new Parser(grammar).feed(input).results[0]);
}

/** Each run gets a copy of the rules that no parser has seen, so that nothing prepared is used again. */
const firstParse = (tool, compiled, [input]) => ({
  before: () => ({
    ...compiled,
    ParserRules: compiled.ParserRules.map((rule) => ({ ...rule, symbols: [...rule.symbols] })),
  }),
  task: (copy) => parseAll(tool, copy, [input])(),
});

export async function benchParser() {
  const rows = [];
  for (const { name, compiled, inputs } of REAL_GRAMMARS) {
    const transformed = transformNearley(compiled);
    const pairs = [
      [nearley, compiled],
      [nearley, transformed],
      [denull, compiled],
      [denull, transformed],
    ];
    const [stock, ...others] = await timeSideBySide(
      pairs.map((pair) => parseAll(...pair, inputs)),
      { rounds: 24 },
    );
    const [before, after] = await timeSideBySide(
      [pairs[0], pairs[3]].map((pair) => firstParse(...pair, inputs)),
      { rounds: 12 },
    );
    rows.push([name, ...others.map((time) => stock / time), after / before]);
  }
  printTable("Speed on real grammars, against nearley on the source grammar", [
    ["grammar", "nearley, transformed", "denull/parser, source", "denull/parser, transformed", "time to a first parse"],
    ...rows.map(([name, ...ratios]) => [name, ...ratios.map(times)]),
    ["geometric mean", ...[1, 2, 3, 4].map((column) => times(geometricMean(rows.map((row) => row[column]))))],
    ["target", "≥ 0.90×", "", "≥ 5×, each ≥ 2.5×", "≤ 3×"],
  ]);
}

export async function benchJson() {
  const sample = (name) => readFileSync(new URL(`../cases/real/${name}`, import.meta.url), "utf8");
  const records = Array.from({ length: 1220 }, (_, id) => ({
    id,
    name: `record number ${id}`,
    price: id * 1.25,
    tags: ["new", "red", "small"].slice(id % 3),
    owner: { active: id % 2 === 0, parent: null, path: `/home/user${id}` },
  }));
  const input = JSON.stringify(records, null, 2);
  const source = stockGrammar(sample("json.ne"));
  const transformed = loadScript(
    writeGrammar(removeEpsilon(readGrammar(sample("json.ne"), { format: "nearley" })), "cjs"),
  );
  const generated = peggy.generate(sample("json.peggy"));
  const parsers = {
    nearley: parseAll(nearley, source, [input]),
    "denull/parser, transformed": parseAll(denull, transformed, [input]),
    Peggy: () => [generated.parse(input)],
  };
  for (const parse of Object.values(parsers)) deepStrictEqual(parse(), [records]);
  const tasks = {
    ...parsers,
    "the moo lexer alone": () => {
      for (source.Lexer.reset(input); source.Lexer.next(););
    },
  };
  const spent = await timeSideBySide(Object.values(tasks), { rounds: 20 });
  printTable(
    `${Math.round(input.length / 1000)} kB of JSON`,
    Object.keys(tasks).map((name, at) => [name, `${spent[at].toFixed(1)} ms`]),
  );
}
