import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/files.js";
import { HOSTS, mainFor, resultsOf } from "../support/hosts.js";

/** The second line of each grammar has a fault, at the `§`. */
const FAULTS = {
  "a syntax error": ['other -> "a" §) "b"', "unexpected `)`"],
  "an unfinished rule": ['other -> "a" §|', "unfinished after `|`"],
  "an unclosed postprocessor": ['other -> "a" §{% id', "never closed"],
  "bad JavaScript in a postprocessor": ['other -> "a" {% d => ({ a: d[0] §) %}', "does not parse"],
  "bad JavaScript in a block": ["@{% const a = 1; const §a = 2; %}", "already been declared"],
  "bad TypeScript": ['@preprocessor typescript other -> "a" {% (d: §) => 1 %}', "does not parse"],
  "types without the preprocessor": ['other -> "a" {% (d§: string[]) => 1 %}', "does not parse"],
  "a namespace with values": [
    "@preprocessor typescript @{% §namespace N { export const a = 1; } N.a; %}",
    "holds values",
  ],
  "require.resolve": ['@{% const a = §require.resolve("moo"); %}', "can only be called"],
  "a function outside its block": ["@{% if (true) { function f() {} } §f(); %}", "declared inside a block"],
  "arguments.callee": ["@{% function f() { return §arguments.callee; } %}", "does not exist in an ES module"],
  "require as a value": ["@{% const load = §require; %}", "can only be called"],
  __dirname: ["@{% const a = §__dirname; %}", "does not exist in an ES module"],
  "a require of an expression": ['@{% const a = §require("./" + "a"); %}', "plain string"],
  "a missing include": ['§@include "absent.ne"', "absent.ne: there is no such file"],
  "a missing builtin": ['§@builtin "absent.ne"', "no builtin `absent.ne`"],
  "a preprocessor that cannot be served": ["§@preprocessor coffee", "`coffee` is not supported"],
};

/** A project with these lines as `file`, and the place of the `§` in them. Columns count from 0. */
function projectWith(second, file) {
  const line = second.replace("§", "");
  const folder = scratch({
    "main.js": mainFor("main.ne"),
    "main.ne":
      '# The line numbers here are not those of the included file.\n\n\n@include "parts/part.ne"\nmain -> word',
    [file]: `word -> "hi" {% id %}\n${line}\n`,
  });
  return { folder, line, loc: { file: join(folder, file), line: 2, column: second.indexOf("§") } };
}

const framed = (line, { file, column }) => `${file}:2:${column + 1}\n2 | ${line}\n  | ${" ".repeat(column)}^`;
const unindented = (text) => text.replace(/^ *(?=2 \|)/gm, "").replace(/^ *\|/gm, "  |");

describe.each(HOSTS)("in $name", (host) => {
  describe.each(["main.ne", "parts/part.ne"])("a fault in %s", (file) => {
    test.each(Object.entries(FAULTS))("%s", async (_, [second, message]) => {
      const { folder, line, loc } = projectWith(second, file);
      await expect(host.load(folder)).rejects.toMatchObject({
        plugin: "denull",
        message: expect.stringContaining(message),
        loc,
        frame: expect.stringContaining(framed(line, loc)),
      });
    });

    const undefinedName = 'word -> "yo" §wrod';

    test("an undefined name is a warning, with the nearest name", async () => {
      const { folder, line, loc } = projectWith(undefinedName, file);
      const seen = [];
      const { grammar, warnings } = await host.load(folder, { onWarning: (warning) => seen.push(warning) });
      expect(resultsOf(grammar, "hi").flat()).toEqual(["hi"]);
      expect(warnings.map(unindented)).toEqual([expect.stringContaining(framed(line, loc))]);
      expect(warnings[0]).toContain("did you mean `word`?");
      expect(seen).toMatchObject([{ code: "undefined-symbol", file: loc.file, line: 2, column: loc.column + 1 }]);
    });

    test("strict turns the warning into an error", async () => {
      const { folder, loc } = projectWith(undefinedName, file);
      await expect(host.load(folder, { strict: true })).rejects.toMatchObject({ loc });
    });
  });

  test("a syntax error does not advise the command's flags", async () => {
    const folder = scratch({ "main.js": mainFor("main.ne"), "main.ne": "main -> )" });
    await expect(host.load(folder)).rejects.toMatchObject({ frame: expect.not.stringContaining("--from") });
  });

  test("strict shows every warning", async () => {
    const folder = scratch({ "main.js": mainFor("main.ne"), "main.ne": 'main -> "a"\n | one\n | two' });
    await expect(host.load(folder, { strict: true })).rejects.toMatchObject({
      message: expect.stringContaining("`one` has no rule"),
      frame: expect.stringContaining("`two` has no rule"),
    });
  });

  test.each([
    ["an empty file", "", {}, "the file is empty"],
    ["a binary file", Buffer.from([0, 1, 2, 255, 0, 0, 7]), {}, "binary file"],
    ["a grammar that derives nothing", 'main -> main "a"', {}, "`main`"],
    ["an unknown start", 'main -> "a"', { starts: ["mian"] }, "the start `mian` has no rule"],
  ])("%s is an error of the grammar's file", async (_, text, options, message) => {
    const folder = scratch({ "main.js": mainFor("main.ne"), "main.ne": text });
    await expect(host.load(folder, options)).rejects.toMatchObject({
      id: join(folder, "main.ne"),
      message: expect.stringContaining(message),
    });
  });
});
