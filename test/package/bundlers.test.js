import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { describe, expect, test } from "vitest";
import { root, run, scratch } from "../support/files.js";
import { mainFor } from "../support/hosts.js";

describe.each([
  [
    "rollup",
    ["rollup/dist/bin/rollup", "--config", "config.mjs"],
    '{ input: "main.js", output: { dir: "out" }, plugins }',
  ],
  ["vite", ["vite/bin/vite.js", "build", "--config", "config.mjs"], '{ build: { ssr: "main.js" }, plugins }'],
])("the %s command", (_, [program, ...args], config) => {
  test.each([false, true])("gives an included file's line with no other file's name (strict: %s)", (strict) => {
    const folder = scratch({
      "config.mjs": `import denull from "denull/rollup";
        const plugins = [denull({ strict: ${strict} })];
        export default ${config};`,
      "main.js": mainFor("main.ne"),
      "main.ne": '@include "part.ne"\nmain -> word',
      "part.ne": '\n\nword -> "hi" | wrod',
    });
    const { status, stderr } = run(process.execPath, [join(root, "node_modules", program), ...args], { cwd: folder });
    const printed = stripVTControlCharacters(stderr);
    expect(printed).toMatch(/part\.ne:3:16\n *3 \| word -> "hi" \| wrod\n *\| +\^{4}\n/);
    expect(printed).not.toMatch(/main\.ne(?::| \()3/);
    expect(status).toBe(strict ? 1 : 0);
  });
});
