import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { parse } from "acorn";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { denull, denullc } from "../support/command.js";
import { readCase, root, run, scratch } from "../support/files.js";
import { importFile } from "../support/hosts.js";
import { orderedResults, stockGrammar } from "../support/nearley.js";
import { PROJECTS } from "../support/projects.js";
import { STRICT_FLAGS, TYPESCRIPT_GRAMMARS } from "../support/typescript-grammars.js";

const require = createRequire(import.meta.url);
const CALL = readCase("nearley/call.ne");
const tool = (name, args, options) => run(process.execPath, [join(root, "node_modules", name), ...args], options);

/** Runs a script as a browser would, and gives its `window`. */
function inBrowser(script) {
  const window = { app: {} };
  runInNewContext(script, { window });
  return window;
}

describe("denullc", () => {
  test("writes one file that is CommonJS and a browser's global, whatever it is called", () => {
    const cwd = scratch({ "g.ne": CALL });
    expect(denullc(["g.ne", "--out", "g.ts"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(denullc(["g.ne", "-o", "g.cjs"], { cwd }).status).toBe(0);
    const wanted = orderedResults(stockGrammar(CALL), "f(a,bc)");
    expect(orderedResults(require(join(cwd, "g.cjs")), "f(a,bc)")).toBe(wanted);
    expect(orderedResults(inBrowser(readFileSync(join(cwd, "g.ts"), "utf8")).grammar, "f(a,bc)")).toBe(wanted);
  });

  test.each([
    ["call", (window) => window.call],
    ["app.call", (window) => window.app.call],
    ['a"]; throw 1; //', (window) => window['a"]; throw 1; //']],
  ])("-e %s names the global", (name, find) => {
    expect(find(inBrowser(denullc(["-e", name], { input: CALL }).stdout)).ParserStart).toBe("call");
  });

  test("its own code needs no more than ES5", () => {
    const text = `s -> "a":* e b:? {% mine %}\nb -> "b":+\ne -> ${"n ".repeat(80)}\nn -> null {% function () { return n++; } %} | "n"`;
    for (const form of ["epsilon-free", "ll"]) {
      expect(parse(denullc(["--form", form], { input: text }).stdout, { ecmaVersion: 5 }).type).toBe("Program");
    }
  });

  test("copies the code as written: sloppy, and with paths that start at the output", () => {
    const cwd = scratch({
      "src/g.ne":
        '@{% with ({ one: 010 }) var value = one + require("./" + "two.cjs") %}\nmain -> "a":? {% () => [value, __filename] %}',
      "src/two.cjs": "module.exports = 100;",
      "out/two.cjs": "module.exports = 2;",
    });
    expect(denullc(["src/g.ne", "-o", "out/g.cjs"], { cwd }).stderr).toBe("");
    expect(JSON.parse(orderedResults(require(join(cwd, "out/g.cjs")), "a"))).toEqual([[10, join(cwd, "out/g.cjs")]]);
  });

  test("writes an ES module for @preprocessor module", async () => {
    const cwd = scratch({
      "g.ne": '@preprocessor module\n@{% import one from "./one.mjs"; %}\nmain -> "a":? {% () => one %}',
      "one.mjs": "export default 1;",
    });
    denullc(["g.ne", "-o", "g.mjs"], { cwd });
    expect(orderedResults((await importFile(join(cwd, "g.mjs"))).default, "")).toBe("[1]");
  });

  test("--nojs gives nearleyc's plain arrays", () => {
    const stock = tool("nearley/bin/nearleyc.js", ["--nojs"], { input: CALL }).stdout;
    const [wanted, actual] = [stock, denullc(["--nojs"], { input: CALL }).stdout].map((script) =>
      orderedResults(inBrowser(script).grammar, "f(a,bc)"),
    );
    expect(actual).toBe(wanted);
    expect(wanted).toMatch(/^\[\[\[/);
  });

  test.each([
    [0, ["-v"], "", /^$/],
    [0, [], "main -> mian | null", /undefined-symbol/],
    [0, ["-q"], "main -> mian | null", /^$/],
    [0, [], 'main -> "a" {% () => <b>JSX for a later step</b> %}', /^$/],
    [1, ["--strict"], "main -> mian | null", /^error/],
    [1, [], "main -> )", /syntax-error/],
    [1, [], 'main -> "a" {% ( %}', /invalid-code/],
    [1, [], '@preprocessor coffee\nmain -> "a"', /`coffee` is not supported/],
    [1, ["absent.ne"], "", /cannot read/],
    [1, ["--absent"], "", /unknown option/],
  ])("status %i for %j and %j", (status, args, input, stderr) => {
    expect(denullc(args, { input })).toMatchObject({ status, stderr: expect.stringMatching(stderr) });
  });

  test("nearley-test and nearley-unparse take its output, and denull's", () => {
    const cwd = scratch({ "g.ne": CALL });
    denullc(["g.ne", "-o", "g.cjs"], { cwd });
    denull(["g.ne", "-o", "g.mjs"], { cwd });
    for (const file of ["g.cjs", "g.mjs"]) {
      expect(tool("nearley/bin/nearley-test.js", [file, "-q", "-i", "f()"], { cwd }).stdout).toContain("name: 'f'");
      const { stdout } = tool("nearley/bin/nearley-unparse.js", [file, "-d", "12"], { cwd });
      expect(orderedResults(stockGrammar(CALL), stdout.replace(/\n$/, ""))).not.toBe("[]");
    }
  });
});

test("the TypeScript passes tsc's strictest settings, as nearleyc's does", () => {
  const cwd = scratch({ ...TYPESCRIPT_GRAMMARS, "g.bnf": 'S ::= "ab" word? S | ε' });
  const files = Object.keys(TYPESCRIPT_GRAMMARS).flatMap((name) => {
    expect(denullc([name, "-q", "-o", `${name}.ts`], { cwd }).status).toBe(0);
    expect(denull([name, "-q", "--form", "ll", "-o", `${name}.ll.ts`], { cwd }).status).toBe(0);
    expect(denull([name, "-q", "-o", `again.${name}`], { cwd }).status).toBe(0);
    return [`${name}.ts`, `${name}.ll.ts`];
  });
  expect(denull(["g.bnf", "-o", "bnf.ts"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, files[0]), "utf8")).not.toContain("@ts-nocheck");
  expect(
    tool("typescript/bin/tsc", [...STRICT_FLAGS, "--ignoreConfig", "--lib", "es5", "bnf.ts", ...files], { cwd }),
  ).toMatchObject({ status: 0, stdout: "" });
});

describe("denull's outputs that are code", () => {
  // The others hold what only an ES module can do, such as using a name above its import.
  const projects = Object.entries(PROJECTS).filter(([name]) => !/an import of|a namespace from|asks where/.test(name));

  test.each(projects)("cjs, in another folder than the grammar: %s", (_, { files, input, result }) => {
    const cwd = scratch({ ...files, "out/.keep": "" });
    expect(denull(["main.ne", "-o", "out/g.cjs"], { cwd })).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(JSON.parse(orderedResults(require(join(cwd, "out/g.cjs")), input))).toEqual([result]);
  });

  test("js has named exports", async () => {
    const cwd = scratch({ "g.ne": CALL });
    denull(["g.ne", "-o", "g.mjs"], { cwd });
    const { default: grammar, ...named } = await importFile(join(cwd, "g.mjs"));
    expect(named).toEqual(grammar);
  });

  test.each([["g.tsx"], ["g.cts"], ["g.JSX"], ["g.ts", "--to", "nearley"]])("-o %s never gets .ne text", (...args) => {
    expect(denull(["g.ne", "-o", ...args], { cwd: scratch({ "g.ne": CALL }) })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--to js, cjs or ts"),
    });
  });

  test.each([
    [denull, "g.mjs"],
    [denull, "g.cjs"],
    [denull, "g.ts"],
    [denullc, "g.js"],
  ])("--source-map leads to an included file (%#)", (command, name) => {
    const cwd = scratch({
      "src/g.ne": '@preprocessor typescript\n@include "part.ne"\nmain -> part',
      "src/part.ne": '\npart -> "a":? {% (d: any[]) => needle(d) %}',
      "out/.keep": "",
    });
    expect(command(["src/g.ne", "-o", `out/${name}`, "--source-map"], { cwd }).status).toBe(0);
    const lines = readFileSync(join(cwd, "out", name), "utf8").split("\n");
    expect(lines.at(-2)).toBe(`//# sourceMappingURL${"="}${name}.map`);
    const line = lines.findIndex((text) => text.includes("needle"));
    const map = new TraceMap(readFileSync(join(cwd, "out", `${name}.map`), "utf8"));
    expect(originalPositionFor(map, { line: line + 1, column: lines[line].indexOf("needle") })).toMatchObject({
      source: "../src/part.ne",
      line: 2,
      column: 31,
    });
  });

  test.each([[["--to", "js"]], [["-o", "g.bnf"]]])("--source-map with %j is wrong usage", (args) => {
    expect(denull(["g.ne", "--source-map", ...args], { cwd: scratch({ "g.ne": CALL }) }).status).toBe(2);
  });
});

test("nearleyc compiles a .ne output of several of its chunks", () => {
  const words = Array.from({ length: 700 }, (_, n) => `w${n}`);
  const rules = words.map((word, n) => `${word} -> "é${n}" "!":? {% (d) => "${"é€".repeat(20 + (n % 7))}" + d[0] %}`);
  const cwd = scratch({ "g.ne": `main -> ${words.join(" | ")}\n${rules.join("\n")}` });
  expect(denull(["g.ne", "-o", "out.ne"], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "out.ne")).length).toBeGreaterThan(2 * 65_536);
  expect(tool("nearley/bin/nearleyc.js", ["out.ne", "-o", "out.cjs"], { cwd })).toMatchObject({
    status: 0,
    stderr: "",
  });
  const grammar = require(join(cwd, "out.cjs"));
  words.forEach((_, n) => expect(orderedResults(grammar, `é${n}`)).toBe(`[["${"é€".repeat(20 + (n % 7))}é${n}"]]`));
});
