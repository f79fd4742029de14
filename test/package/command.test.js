// What only a real process shows: its streams, its heap and its exit status.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { binOf, denull, root, run, scratch } from "../support/files.js";

const WARNS = 'main -> "a":? | mian\n';

test("standard input may arrive in many pieces", () => {
  expect(denull([], { input: `${"\n".repeat(200_000)}S -> a` })).toMatchObject({ status: 0, stderr: "" });
});

test.each(["stdout", "stderr"])("a reader of %s that leaves early is no fault", async (stream) => {
  const child = spawn(process.execPath, [binOf("denull"), "--from", "nearley"]);
  child[stream].destroy();
  child.stdin.end(WARNS);
  expect(await once(child, "exit")).toEqual([0, null]);
});

test.each([
  ["/dev/stdout", ">>"],
  ["/dev/stderr", "2>>"],
  ["/dev/fd/3", "3>>"],
])("-o %s appends where the shell does", (device, redirect) => {
  const cwd = scratch({ "g.bnf": "<S> ::= a\n", log: "earlier\n" });
  const script = `"$0" "$1" g.bnf -o ${device} ${redirect} log`;
  expect(run("sh", ["-c", script, process.execPath, binOf("denull")], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, "log"), "utf8")).toBe("earlier\n<S> ::= a\n");
});

test.each([
  ["nearley", "enclosed", 100_000],
  ["denull", "trailing", 200_000],
  ["denull", "two lists", 200_000],
  ["denull", "right recursion", 100_000],
])("%s parses a long input (%s) in a small heap", (tool, kind, count) => {
  const script = join(root, "test/support/long-list.js");
  const { stdout } = run(process.execPath, ["--max-old-space-size=512", script, tool, kind, count]);
  expect(JSON.parse(stdout).length).toBe(count);
});

test("the bundled JavaScript parser knows every alphabet, and a wrong regular expression", () => {
  const convert = (code) => denull(["--from", "nearley", "--to", "js"], { input: `s -> "a":? {% ${code} %}` });
  expect(convert("(größe𝒜) => /\\p{L}/u.test(größe𝒜)")).toMatchObject({ status: 0, stderr: "" });
  expect(convert("(d) => /(/.test(d)").stderr).toMatch(/invalid-code.*Invalid regular expression/);
});
