/** Installs the package as a user would. This needs git, and the registry for whatever npm has not cached. */
import { cpSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, run, scratch } from "../support/files.js";

const { version, devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const PROJECT = {
  "package.json": JSON.stringify({ name: "user", private: true, type: "module" }),
  "word.ne": '@builtin "whitespace.ne"\nword -> _ "hi" "!":? {% (d) => d.slice(1) %}\n',
  "library.js": `import { defineGrammar, removeEpsilon, toJson } from "denull";
    import { toNearley } from "denull/nearley";
    const grammar = removeEpsilon(defineGrammar({ B: "A z A", A: "a |" }));
    console.log(toJson(grammar).rules.length, toNearley(grammar).ParserStart);`,
  "main.js": `import nearley from "nearley";
    import grammar from "./word.ne";
    console.log(JSON.stringify(new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(" hi").results));`,
  "rollup.config.js": `import denull from "denull/rollup";
    export default { input: "main.js", external: ["nearley"], plugins: [denull()], output: { file: "bundle.js" } };`,
  "types.ts": `import { readGrammar, removeEpsilon, type Grammar } from "denull";
    import { toNearley } from "denull/nearley";
    import denull from "denull/rollup";
    import nearley from "nearley";
    import type { Plugin } from "rollup";
    import imported from "./word.ne";
    const grammar: Grammar = removeEpsilon(readGrammar("S -> a"), { strategy: "expand" });
    const start: string = toNearley(grammar).ParserStart;
    const plugin: Plugin = denull({ strict: true });
    nearley.Grammar.fromCompiled(imported);
    // @ts-expect-error There is no such strategy.
    removeEpsilon(grammar, { strategy: "fast" });`,
  "tsconfig.json": JSON.stringify({
    compilerOptions: { strict: true, noEmit: true, target: "esnext", module: "nodenext", types: ["denull/client"] },
    files: ["types.ts"],
  }),
};

/** The variables that `npm run` sets would point an inner npm at this project. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?:config_local_prefix|package_|lifecycle_)/.test(name)),
);

function succeed(cwd, command, ...args) {
  const { status, stdout, stderr } = run(command, args, { cwd, env });
  expect(status, `${command} ${args.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

let outside, copy, tarball;

// Packing builds anew, so it is done in a copy, where it takes no files from under the other tests.
beforeAll(() => {
  outside = mkdtempSync(join(tmpdir(), "denull-"));
  copy = join(outside, "copy");
  const isSource = (path) => !/^(?:node_modules|dist|\.git|\.scratch)$/.test(basename(path));
  cpSync(root, copy, { recursive: true, filter: (path) => path === root || isSource(path) });
  succeed(copy, "git", "init", "--quiet");
  succeed(copy, "git", "add", ".");
  const author = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((setting) => [
    "-c",
    setting,
  ]);
  succeed(copy, "git", ...author, "commit", "--quiet", "--message", "Copy");
  symlinkSync(join(root, "node_modules"), join(copy, "node_modules"), "junction");
  succeed(copy, "npm", "pack", "--pack-destination", outside);
  tarball = join(outside, `denull-${version}.tgz`);
});
afterAll(() => rmSync(outside, { recursive: true, force: true }));

test.each([
  ["npm pack", () => tarball],
  ["a git URL", () => `git+${pathToFileURL(copy)}`],
])("an install from %s gives the command, the library, the plugin and the types", (_, source) => {
  const cwd = scratch(PROJECT, outside);
  const tools = ["rollup", "typescript", "@types/nearley"].map((name) => `${name}@${devDependencies[name]}`);
  succeed(cwd, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source(), ...tools);
  const bin = (name, ...args) => succeed(cwd, join(cwd, "node_modules/.bin", name), ...args);

  expect(bin("denull", "--version")).toBe(`${version}\n`);
  expect(JSON.parse(bin("denull", "word.ne", "--to", "json")).start).toBe("word");
  expect(succeed(cwd, process.execPath, "library.js")).toBe("5 B\n");
  bin("rollup", "--config", "--failAfterWarnings");
  expect(succeed(cwd, process.execPath, "bundle.js")).toBe('[["hi",null]]\n');
  expect(bin("tsc")).toBe("");
});

test("publint has nothing to say of the packed package", async () => {
  const bytes = new Uint8Array(readFileSync(tarball));
  const { messages, pkg } = await publint({ pack: { tarball: bytes.buffer }, strict: true });
  expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
});
