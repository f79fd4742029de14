import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root, run, scratch } from "../support/files.js";

const FILES = {
  "main.ts": `import nearley from "nearley";
    import grammar from "./a.ne";
    import bnf from "./a.bnf";
    import ebnf from "./a.ebnf";
    import abnf from "./a.abnf";
    for (const compiled of [grammar, bnf, ebnf, abnf]) new nearley.Parser(nearley.Grammar.fromCompiled(compiled));
    const start: string = grammar.ParserStart;
    grammar.ParserStart = "other";
    grammar.Lexer?.reset("text");
    // @ts-expect-error The grammar has a type, and is not \`any\`.
    grammar.absent;`,
  "config.ts": `import denull from "denull/rollup";
    import type { RollupOptions } from "rollup";
    import { defineConfig } from "vite";
    export const rollup: RollupOptions = { plugins: [denull({ include: "**/*.ne", strict: true, starts: ["a"] })] };
    export const vite = defineConfig({ plugins: [denull()] });
    // @ts-expect-error There is no such output.
    denull({ emit: "yaml" });`,
};

test("imported grammars fit @types/nearley, and the plugin fits Rollup's and Vite's types", () => {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    skipLibCheck: true,
    module: "preserve",
    types: ["denull/client"],
  };
  const folder = scratch({ ...FILES, "tsconfig.json": JSON.stringify({ compilerOptions }) });
  // `types` is looked up in node_modules alone.
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/denull"), "junction");
  const { status, stdout } = run(process.execPath, [join(root, "node_modules/typescript/bin/tsc"), "-p", folder]);
  expect(stdout).toBe("");
  expect(status).toBe(0);
});
