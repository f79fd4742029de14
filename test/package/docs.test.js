// The README's examples are run as they stand, and the manual is held against the product.
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { denull, readCase, root, run, scratch } from "../support/files.js";

const read = (path) => readFileSync(join(root, path), "utf8");
const blocks = (language) =>
  [...read("README.md").matchAll(/^```(\w+)\n(.*?)^```/gms)]
    .filter(([, tag]) => tag === language)
    .map(([, , text]) => text);
const scripts = Object.fromEntries(blocks("js").map((text) => [/^\/\/ (\S+)/.exec(text)[1], text]));
const printed = (script) => [...script.matchAll(/^console\.log.* \/\/ (.*\n)/gm)].map(([, text]) => text).join("");
const [before, after] = blocks("bnf");

function project() {
  const folder = scratch({
    ...scripts,
    "call.ne": readCase("nearley/call.ne"),
    "call.bnf": before,
    "node_modules/.keep": "",
    "package.json": '{ "type": "module" }',
  });
  symlinkSync(root, join(folder, "node_modules/denull"), "junction");
  return { cwd: folder };
}

test("the grammar before and after", () => {
  expect(denull(["call.bnf"], project())).toEqual({ status: 0, stdout: after, stderr: "" });
});

test("the Rollup configuration and its program", () => {
  const where = project();
  expect(run(process.execPath, [join(root, "node_modules/rollup/dist/bin/rollup"), "--config"], where).status).toBe(0);
  expect(run(process.execPath, ["dist/main.js"], where).stdout).toBe(printed(scripts["main.js"]));
});

test("the library's example", () => {
  expect(run(process.execPath, ["library.js"], project()).stdout).toBe(printed(scripts["library.js"]));
});

test.each(
  blocks("sh")
    .join("")
    .match(/^denull [^#]*[^# ]/gm),
)("%s", (command) => {
  expect(denull(command.split(" ").slice(1), project()).status).toBe(0);
});

test("every link leads to a file", () => {
  const pages = [
    "README.md",
    ...readdirSync(join(root, "docs"))
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const targets = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]+)[)#]/g)].map(([, link]) => join(root, dirname(page), link)),
  );
  expect(targets.length).toBeGreaterThan(20);
  expect(targets.filter((target) => !existsSync(target))).toEqual([]);
});

test("every diagnostic code is in the manual", () => {
  const sources = readdirSync(join(root, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const codes = sources.flatMap((name) =>
    [...read(`src/${name}`).matchAll(/\b(?:fail|warning)\(\s*"([a-z-]+)"/g)].map(([, code]) => code),
  );
  expect(codes.length).toBeGreaterThan(40);
  expect(codes.filter((code) => !read("docs/diagnostics.md").includes(`\`${code}\``))).toEqual([]);
});
