import denull from "denull/rollup";
import generate from "nearley/lib/generate.js";
import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { transform } from "sucrase";
import { minify } from "terser";
import { stockAst } from "../support/nearley.js";
import { packagePath } from "../support/real-grammars.js";
import { printTable, times, timeSideBySide } from "./measure.js";

const FILES = [
  "pgsql-ast-parser/src/syntax/main.ne",
  "nearley/lib/nearley-language-bootstrapped.ne",
  "smtp-address-parser/lib/grammar.ne",
  "rst-selector-parser/dist/grammar.ne",
];
const CONTEXT = { addWatchFile() {}, warn() {} };

export async function benchPlugin(files) {
  const rows = [];
  for (const [title, file] of [
    ...FILES.map((file) => [file.split("/")[0], packagePath(file)]),
    ...files.map((file) => [basename(file), file]),
  ]) {
    const text = readFileSync(file, "utf8");
    const tasks = [
      () => generate(stockAst(text, file), "grammar"),
      () => denull().transform.call(CONTEXT, text, file).code,
    ];
    const [before, after] = await timeSideBySide(tasks, { rounds: 12 });
    const minified = async (code) =>
      (await minify(transform(code, { transforms: ["typescript"] }).code, { module: true })).code.length;
    const [stock, ours] = await Promise.all(tasks.map((task) => minified(task())));
    rows.push([title, `${after.toFixed(0)} ms`, times(after / before), `${ours} B`, times(ours / stock)]);
  }
  printTable("The plugin, against nearley's own parse, compile and generate", [
    ["grammar", "time", "to nearley's", "minified", "to nearley's"],
    ...rows,
    ["target", "", "≤ 1.25×", "", "≤ 1.30×"],
  ]);
}
