import { eachMapping, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import denull from "denull/rollup";
import { run, scratch } from "../support/files.js";
import { bundleIn, devServer, mainFor, ROLLUP, VITE_BUILD, viteConfig } from "../support/hosts.js";

/** Each input throws an error with the input as its message. */
const SCRIPT = {
  "main.ne": `\ufeff@builtin "whitespace.ne"
@include "parts/part.ne"
@{%
const helper = require("./helper.cjs");
function inBlock() {
  throw new Error("block");
}
%}
main -> "plain" {% () => { throw new Error("plain"); } %}
      | _ "shortened" _ {% (d) => {
          throw new Error("shortened");
        } %}
      | "block" {% inBlock %} | "helper" {% helper %}
      | "empty" nothing
      | part
nothing -> null {% () => { throw new Error("empty"); } %}
`.replaceAll("\n", "\r\n"),
  "parts/part.ne": `

part -> "included" "!":? {% () => { throw new Error("included"); } %}`,
  "helper.cjs": 'module.exports = () => {\n  throw new Error("helper");\n};',
};
const TYPESCRIPT = {
  "main.ne": `@preprocessor typescript
@{%
interface Shape {
  sides: number;
}
enum Kind { A, B }
function inBlock<T>(d: T[], at?: number): never { throw new Error("block"); }
%}
main -> "typed" "!":? {% (d: Array<string | Shape>): Kind => { const e = d as unknown as Error; throw new Error("typed"); } %}
      | "block" {% inBlock %}
`,
};
const ONLY_INCLUDED = { "main.ne": '@include "parts/part.ne"\nmain -> part', "parts/part.ne": SCRIPT["parts/part.ne"] };
const GRAMMARS = Object.entries({
  JavaScript: SCRIPT,
  TypeScript: TYPESCRIPT,
  "code in an included file alone": ONLY_INCLUDED,
});

/** Each `new Error` in a text, with lines from 1 and columns from 0. */
const errorsIn = (text) =>
  text.split("\n").flatMap((line, index) =>
    [...line.matchAll(/new Error\("(\w+)"\)/g)].map((match) => ({
      input: match[1],
      line: index + 1,
      column: match.index,
    })),
  );
const placesIn = (files, folder) =>
  Object.entries(files).flatMap(([name, text]) =>
    errorsIn(text).map((error) => ({ ...error, file: join(folder, name) })),
  );

function expectMapped(code, map, places) {
  const traced = errorsIn(code).map(({ input, ...generated }) => {
    const { source, line, column } = originalPositionFor(map, generated);
    return { input, file: source && fileURLToPath(source), line, column };
  });
  expect(traced).toEqual(expect.arrayContaining(places));
  expect(places).toEqual(expect.arrayContaining(traced));
}

describe.each([ROLLUP, VITE_BUILD])("in $name", (host) => {
  describe.each(GRAMMARS)("%s", (_, files) => {
    const unminified = { name: "unminified", config: () => ({ build: { minify: false } }) };

    test("the map leads each exception to where it was written", async () => {
      const folder = scratch({ ...files, "main.js": mainFor("main.ne") });
      await host.load(folder, {}, { after: [unminified] });
      const mapFile = `${bundleIn(folder)}.map`;
      const map = new TraceMap(readFileSync(mapFile, "utf8"), pathToFileURL(mapFile).href);
      expectMapped(readFileSync(bundleIn(folder), "utf8"), map, placesIn(files, folder));
      eachMapping(map, ({ source, originalLine }) => {
        const content = map.sourcesContent[map.resolvedSources.indexOf(source)];
        if (source) expect(originalLine).toBeLessThanOrEqual(content.split("\n").length);
      });
    });

    test("node --enable-source-maps names that line", async () => {
      const folder = scratch({
        ...files,
        "main.js": mainFor("main.ne"),
        "run.js": `import nearley from "nearley";
          import grammar from "./out/main.mjs";
          for (const input of process.argv.slice(2)) {
            try {
              new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(input);
            } catch (error) {
              console.log(error.stack.split("\\n")[1]);
            }
          }`,
      });
      await host.load(folder);
      const places = placesIn(files, folder);
      const inputs = places.map(({ input }) => input);
      const { stdout } = run(process.execPath, ["--enable-source-maps", "run.js", ...inputs], { cwd: folder });
      expect(stdout.trim().split("\n")).toEqual(
        places.map(({ file, line }) => expect.stringContaining(`${file}:${line}:`)),
      );
    });
  });
});

test.each(GRAMMARS)("the map that Vite's dev server sends to a browser: %s", async (_, files) => {
  const folder = scratch(files);
  const server = await devServer({
    ...viteConfig(folder, [denull()]),
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
    optimizeDeps: { noDiscovery: true },
  });
  const { code, map } = await server.transformRequest("/main.ne");
  const places = placesIn(files, folder).filter(({ file }) => file.endsWith(".ne"));
  expectMapped(code, new TraceMap(map, pathToFileURL(join(folder, "main.ne")).href), places);
});
