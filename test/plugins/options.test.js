import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { readGrammar, removeEpsilon, toJson } from "denull";
import denull from "denull/rollup";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { rollup } from "rollup";
import { describe, expect, test } from "vitest";
import { faultOf, scratch } from "../support/files.js";
import { bundleIn, HOSTS, mainFor, resultsOf, ROLLUP, VITE_BUILD, VITE_DEV } from "../support/hosts.js";
import { CASE_FILES, PROJECTS } from "../support/projects.js";

const NE = 'main -> "a" tail\ntail -> "b" | null\nunused -> "c"\n';
const BNF = '<list> ::= "x" <more>\n<more> ::= "," <list> | ε\n';

/** Stands for another plugin that reads grammar files, and gives the text of those that denull leaves. */
const textPlugin = {
  name: "text",
  transform: (code, id) => (id.endsWith(".ne") && code === NE ? { code: 'export default "left";', map: null } : null),
};

describe.each(HOSTS)("in $name", (host) => {
  const load = (file, text, options) => host.load(scratch({ "main.js": mainFor(file), [file]: text }), options);

  test.each([
    ["list.bnf", BNF],
    ["list.ebnf", 'list ::= "x" ("," list)?'],
    ["list.abnf", 'list = "x" ["," list]\n'],
  ])("%s is taken by default", async (file, text) => {
    const { grammar } = await load(file, text);
    expect(resultsOf(grammar, "x,x")).toHaveLength(1);
    expect(resultsOf(grammar, "x,")).toHaveLength(0);
  });

  test.each([
    ["list.txt", BNF],
    ["list.json", JSON.stringify(toJson(readGrammar(BNF)))],
    ["list.y", "%%\nlist : 'x' more ;\nmore : ',' list | %empty ;\n"],
    ["list.grammar", BNF],
  ])("include takes %s", async (file, text) => {
    const { grammar } = await load(file, text, { include: `**/${file}` });
    expect(resultsOf(grammar, "x,x")).toHaveLength(1);
  });

  test.each([[{ include: "**/taken/*.ne" }], [{ include: [/taken/] }], [{ exclude: "**/left/**" }]])(
    "%o leaves the other files to other plugins",
    async (options) => {
      const folder = scratch({
        "main.js": 'export { default } from "./taken/a.ne";\nexport { default as left } from "./left/a.ne";',
        "taken/a.ne": NE,
        "left/a.ne": NE,
      });
      const { exports } = await host.load(folder, options, { after: [textPlugin] });
      expect(resultsOf(exports.default, "a")).toEqual([["a", []]]);
      expect(exports.left).toBe("left");
    },
  );

  test("emit json gives the JSON form", async () => {
    const { grammar } = await load("list.bnf", BNF, { emit: "json" });
    expect(grammar).toEqual(toJson(removeEpsilon(readGrammar(BNF))));
  });

  test("the options of the transformation are passed on", async () => {
    const { grammar } = await load("main.ne", NE, { starts: ["tail"], prune: true });
    expect(grammar.ParserStart).toBe("tail");
    expect(resultsOf(grammar, "")).toEqual([[]]);
    expect(grammar.ParserRules.map(({ name }) => name)).not.toContain("unused");
  });

  test("what a block exports can be imported", async () => {
    const text = `@builtin "number.ne"\n@{% export const base = 10; %}\nmain -> int {% ([n]) => n * base %}`;
    const { exports } = await load("main.ne", text);
    expect([exports.base, resultsOf(exports.default, "4")]).toEqual([10, [40]]);
  });

  test("a grammar that another plugin supplies is taken", async () => {
    const folder = scratch({ "main.js": mainFor("made.ne") });
    const id = join(folder, "made.ne");
    const supplier = {
      name: "supplier",
      resolveId: (specifier) => (specifier.endsWith("/made.ne") ? id : null),
      load: (wanted) => (wanted === id ? NE : null),
    };
    const { grammar } = await host.load(folder, {}, { after: [supplier] });
    expect(resultsOf(grammar, "ab")).toEqual([["a", ["b"]]]);
  });
});

test.each([VITE_BUILD, VITE_DEV])("?raw and ?url are left alone in $name", async (host) => {
  const folder = scratch({
    "main.js": `export { default } from "./a.ne";
      export { default as raw } from "./a.ne?raw";
      export { default as url } from "./a.ne?url";`,
    "a.ne": NE,
  });
  const { exports } = await host.load(folder);
  expect(exports.raw).toBe(NE);
  expect(exports.url).toMatch(/^data:|\/a\.ne$/);
  expect(resultsOf(exports.default, "a")).toHaveLength(1);
});

test("vite build does not copy a .txt grammar to the output", async () => {
  const folder = scratch({ "main.js": mainFor("list.txt"), "list.txt": BNF.padEnd(10_000) });
  const asApp = {
    name: "app",
    config: (config) =>
      void Object.assign(config.build, {
        lib: false,
        ssr: "main.js",
        ssrEmitAssets: true,
        sourcemap: false,
        rolldownOptions: { output: { entryFileNames: "main.mjs" } },
      }),
  };
  await VITE_BUILD.load(folder, { include: "**/*.txt" }, { after: [asApp] });
  expect(readdirSync(join(folder, "out"))).toEqual(["main.mjs"]);
});

test.each([
  ["as CommonJS", { format: "cjs", exports: "named", entryFileNames: "[name].cjs" }, "main.cjs"],
  ["with a file for each module", { preserveModules: true }, "main.js"],
])("Rollup can write a grammar with an include and a package %s", async (_, output, entry) => {
  const folder = scratch({ ...CASE_FILES, "main.js": mainFor("all.ne"), "all.ne": '@include "require.ne"' });
  const build = await rollup({ input: join(folder, "main.js"), plugins: [denull()] });
  await build.write({ ...output, dir: join(folder, "out") });
  const { default: grammar } = createRequire(import.meta.url)(join(folder, "out", entry));
  expect(resultsOf(grammar, "-12")).toEqual([-12]);
});

describe("beside Rollup's plugins for packages and CommonJS", () => {
  const importing = Object.entries(PROJECTS).filter(([name]) => /require|import|CommonJS/.test(name));
  const orders = [["before"], ["after"]];

  describe.each(orders)("which come %s it", (order) => {
    test.each(importing)("%s", async (_, { files, input, result }) => {
      const folder = scratch({ ...files, "main.js": mainFor("main.ne") });
      const { grammar, warnings } = await ROLLUP.load(folder, {}, { [order]: [nodeResolve(), commonjs()] });
      expect(resultsOf(grammar, input)).toEqual([result]);
      expect(warnings).toEqual([]);
      expect(readFileSync(bundleIn(folder), "utf8")).not.toMatch(/^import /m);
    });
  });
});

test.each([
  [{ strickt: true }, "unknown option `strickt`"],
  [{ emit: "yaml" }, "`emit` must be one of nearley, json"],
  [{ include: 1 }, "`include` must be a glob"],
  ["*.ne", "the options must be an object"],
])("the options %o are refused at once", (options, message) => {
  expect(faultOf(() => denull(options))).toMatchObject({
    code: "invalid-option",
    message: expect.stringContaining(message),
  });
});
