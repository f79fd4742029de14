// Each input runs in a process of its own, under a heap of 1 GB.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { denull, scratch } from "../support/files.js";

const times = (count, make, separator = "\n") => Array.from({ length: count }, (_, n) => make(n)).join(separator);

const chain = (empty) => `${times(50_000, (n) => `A${n} -> A${n + 1} | "a"`)}\nA50000 -> ${empty}\n`;
const wide = (count, empty) =>
  `S -> ${times(count, (n) => `A${n}`, " ")}\n${times(count, (n) => `A${n} -> "a" | ${empty}`)}\n`;
const doubling = (empty) => `S -> "s" A0\n${times(60, (n) => `A${n} -> A${n + 1} A${n + 1}`)}\nA60 -> "a" | ${empty}\n`;
const twoWays = `S -> "s" A0\n${times(40, (n) => `A${n} -> A${n + 1} | B${n}\nB${n} -> A${n + 1}`)}\nA40 -> "a" | null\n`;
const clique = times(30, (n) => `A${n} -> "a" | ${times(30, (other) => `A${other}`, " | ")}`);

function convert(name, content, flags) {
  const folder = scratch({ [name]: content, out: "as it was" });
  const result = denull([join(folder, name), "-o", join(folder, "out"), ...flags]);
  expect(result.stderr).not.toMatch(/^\s+at |RangeError|fault of its own|heap/m);
  return { ...result, output: readFileSync(join(folder, "out"), "utf8") };
}

test.each([
  ["a chain of 50,000 nullable rules", "g.bnf", chain("ε"), []],
  ["the same in nearley, as a module", "g.ne", chain("null"), ["--to", "js"]],
  ["a rule of 5,000 optional symbols", "g.bnf", wide(5000, "ε"), []],
  ["the same in nearley, as a module", "g.ne", wide(5000, "null"), ["--to", "js"]],
  [
    "600 rules with ever longer common prefixes",
    "g.bnf",
    `S -> ${times(600, (n) => `${'"a" '.repeat(n)}"b"`, " | ")}`,
    ["--to", "js"],
  ],
  ["60 rules, each twice the next", "g.bnf", doubling("ε"), []],
  ["the same in nearley, as a module", "g.ne", doubling("null"), ["--to", "js"]],
  ["40 levels with two ways each to be empty, where results do not count", "g.ne", twoWays, ["--to", "bnf"]],
])("%s: works", (_, name, content, flags) => {
  const { status, output } = convert(name, content, flags);
  expect(status).toBe(0);
  expect(output.length).toBeGreaterThan(content.length / 2);
});

test.each([
  ["40 levels with two ways each to be empty", "g.ne", twoWays, [], /rule `A\d+` .* ways of being empty/],
  ["a cycle through 30 symbols that all lead to one another", "g.ne", clique, [], /rule `A\d+` .* cycle paths/],
  [
    "a ring of 600 symbols",
    "g.ne",
    times(600, (n) => `A${n} -> "a" | A${(n + 1) % 600}`),
    [],
    /rule `A\d+` .* cycle size/,
  ],
  [
    "130 weighted names with 50 rules each, all of them nullable",
    "g.pcfg",
    times(
      130,
      (n) =>
        `N${n} -> ${times(48, (m) => `N${(n * 7 + m) % 130} N${(n + m * 11) % 130} [0.005]`, " | ")} | 't' [0.38] | [0.38]`,
    ),
    [],
    /rule `N\d+` .* copies for weighted cycles/,
  ],
  ["a huge count", "g.abnf", 'r = 1*4000000000"x"\n', [], /rule `r` .* repeat count/],
  [
    "every combination of 40 optional symbols",
    "g.bnf",
    wide(40, "ε"),
    ["--strategy", "expand"],
    /rule `S` .* output size/,
  ],
  [
    "an LL(1) grammar that doubles at each of 17 levels",
    "g.bnf",
    `${times(17, (n) => `A${n} -> a A${n + 1} B${n} | b A${n + 1} C${n}\nB${n} -> b${n} | ε\nC${n} -> c${n} | ε`)}\nA17 -> z`,
    ["--form", "ll"],
    /rule `\w+` .* output size/,
  ],
  ["a macro that calls itself", "g.ne", 'm[X] -> $X m[$X]\ns -> m["a"]', [], /rule `s` .* macro depth/],
  [
    "100,000 nested brackets",
    "g.ne",
    `s -> ${"(".repeat(100_000)}"a"${")".repeat(100_000)}`,
    [],
    /rule `s` .* nesting/,
  ],
  [
    "a right side of 150,000 symbols",
    "g.ne",
    `s -> ${'"a" '.repeat(150_000)}`,
    [],
    /rule `s` .* length of a right side/,
  ],
  ["an empty file", "g.ne", "", [], /empty-grammar/],
  ["a binary file", "g.bnf", Buffer.from(Array.from({ length: 4096 }, (_, n) => (n * 37) % 256)), [], /binary/],
])("%s: is refused, and the output file stays whole", (_, name, content, flags, message) => {
  expect(convert(name, content, flags)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
    output: "as it was",
  });
});
