// tree-sitter's generator and runtime, compiled from the sources in their npm packages.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { root, scratch } from "../../../support/files.js";
import { program } from "../../../support/programs.js";
import { capped, outputOf } from "./capped.js";

const here = (name) => join(import.meta.dirname, name);
const modules = join(root, "test/interop/node_modules");
const [GENERATOR, RUNTIME] = ["tree-sitter-cli", "tree-sitter"].map((name) =>
  join(modules, name, "vendor/tree-sitter"),
);
const includes = (base) =>
  ["include", "src", "externals/utf8proc", "externals/json-parser"].map((folder) => `-I${join(base, folder)}`);

/** Compiles the files as one unit, which is several times faster than one by one. The result is cached. */
function compiled(name, files, flags) {
  const hash = createHash("sha256").update(flags.join());
  for (const file of files) hash.update(readFileSync(file));
  const cache = join(root, "node_modules/.cache/tree-sitter");
  const path = join(cache, `${hash.digest("hex").slice(0, 16)}-${name}`);
  if (existsSync(path)) return path;
  program("g++", "g++", ["--version"]);
  mkdirSync(cache, { recursive: true });
  const input = files.map((file) => `#include "${file}"\n`).join("");
  outputOf("g++", ["-w", "-o", `${path}.${process.pid}`, ...flags, "-"], { input, timeout: 280_000 });
  renameSync(`${path}.${process.pid}`, path);
  return path;
}

let tools;
function build() {
  const inGenerator = (path) => join(GENERATOR, path);
  const sources = readdirSync(inGenerator("src/compiler"), { recursive: true }).filter((name) => name.endsWith(".cc"));
  // rule.cc specialises templates that the other files use.
  const ordered = new Set(["rule.cc", ...sources.sort()]);
  const asC = (base) => ["-c", ...includes(base), "-x", "c"];
  const utf8 = compiled("utf8.o", [inGenerator("externals/utf8proc/utf8proc.c")], asC(GENERATOR));
  const json = compiled("json.o", [inGenerator("externals/json-parser/json.c")], asC(GENERATOR));
  return {
    generator: compiled(
      "generate",
      [...[...ordered].map((name) => inGenerator(`src/compiler/${name}`)), here("generate.cc")],
      ["-std=c++14", ...includes(GENERATOR), utf8, json, "-x", "c++"],
    ),
    runtime: compiled("runtime.o", [join(RUNTIME, "src/runtime/runtime.c")], asC(RUNTIME)),
  };
}

/** What `grammar()` returns in a grammar.js. */
export function grammarAt(path) {
  return JSON.parse(outputOf(process.execPath, [here("grammar-json.cjs"), path]));
}

/** The same for the text of a grammar.js. */
export const grammarOf = (text) => grammarAt(join(scratch({ "grammar.cjs": text }), "grammar.cjs"));

/** Gives `{ code }`, or `{ error }` with the generator's message. */
export function generate(grammar) {
  tools ??= build();
  const { status, stdout, stderr } = capped(tools.generator, [], { input: JSON.stringify(grammar) });
  if (status !== 0 && status !== 1) throw new Error(`the generator crashed:\n${stderr}`);
  return status === 0 ? { code: stdout } : { error: stderr };
}

/** Adds each conflict that the generator reports, as its user would. */
export function withConflicts(grammar) {
  const names = /Add a conflict for these rules: (.*)/.exec(generate(grammar).error ?? "")?.[1].match(/\w+/g);
  if (!names || grammar.conflicts.some((known) => known.join() === names.join())) return grammar;
  return withConflicts({ ...grammar, conflicts: [...grammar.conflicts, names] });
}

/** The tree of each text, or "" if it has an error. */
export function parse(grammar, texts) {
  const { code, error } = generate(grammar);
  if (error !== undefined) throw new Error(`tree-sitter does not take the grammar:\n${error}`);
  const cwd = scratch({ "parser.c": code });
  const flags = ["-w", `-DLANGUAGE=tree_sitter_${grammar.name}`, `-I${join(GENERATOR, "include")}`];
  outputOf("gcc", [...flags, "-o", "parse", "parser.c", here("parse.c"), tools.runtime], { cwd });
  return outputOf(join(cwd, "parse"), texts, { timeout: 10_000 }).split("\n").slice(0, -1);
}
