import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { denull } from "../support/command.js";
import { expected, scratch } from "../support/files.js";
import { HOSTS, importFile, mainFor, resultsOf } from "../support/hosts.js";
import { CASE_FILES, PROJECTS } from "../support/projects.js";

describe.each(HOSTS)("in $name", (host) => {
  test.each(expected("plugin"))("%s", async (file, { input, result, warning, error }) => {
    const folder = scratch({ ...CASE_FILES, "main.js": mainFor(file) });
    if (error) {
      await expect(host.load(folder)).rejects.toMatchObject({ loc: { file: join(folder, file), line: error } });
      return;
    }
    const { grammar, warnings } = await host.load(folder);
    expect(resultsOf(grammar, input)).toEqual([result]);
    expect(grammar.ParserRules.filter(({ symbols }) => symbols.length === 0)).toEqual([]);
    expect(warnings).toEqual(warning ? [expect.stringContaining(`${file}:${warning}:`)] : []);
  });

  test.each(Object.entries(PROJECTS))("%s", async (_, { files, input, result }) => {
    const { grammar, warnings } = await host.load(scratch({ ...files, "main.js": mainFor("main.ne") }));
    expect(resultsOf(grammar, input)).toEqual([result]);
    expect(warnings).toEqual([]);
  });
});

describe("the command's js output, in another folder than the grammar", () => {
  const convert = (folder, file) => denull([file, "-o", "out/grammar.mjs"], { cwd: folder });
  const output = async (folder) => (await importFile(join(folder, "out/grammar.mjs"))).default;

  test.each(expected("plugin"))("%s", async (file, { input, result, warning, error }) => {
    const folder = scratch({ ...CASE_FILES, "out/.keep": "" });
    const { status, stderr } = convert(folder, file);
    expect(stderr).toEqual(warning || error ? expect.stringContaining(`${file}:${warning ?? error}:`) : "");
    expect(status).toBe(error ? 1 : 0);
    if (!error) expect(resultsOf(await output(folder), input)).toEqual([result]);
  });

  test.each(Object.entries(PROJECTS))("%s", async (_, { files, input, result }) => {
    const folder = scratch({ ...files, "out/.keep": "" });
    expect(convert(folder, "main.ne")).toEqual({ status: 0, stdout: "", stderr: "" });
    expect(resultsOf(await output(folder), input)).toEqual([result]);
  });
});
