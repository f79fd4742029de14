/** Real builds and a real dev server, each with no plugin but denull, behind one interface. */
import denull from "denull/rollup";
import nearley from "nearley";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import { rollup } from "rollup";
import * as vite from "vite";
import { onTestFinished } from "vitest";

export const resultsOf = (grammar, input) =>
  new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(input).results;

/** A `main.js` that passes on the exports of a grammar file. */
export const mainFor = (file) => `export { default } from "./${file}";\nexport * from "./${file}";\n`;

export const bundleIn = (folder) => join(folder, "out/main.mjs");
export const importFile = (file) => import(pathToFileURL(file).href);

export function rollupConfig(folder, plugins) {
  return { input: join(folder, "main.js"), plugins, output: { file: bundleIn(folder), sourcemap: true } };
}

/** `warnings` receives what Vite would print. */
export function viteConfig(folder, plugins, warnings = []) {
  const warn = (text) => warnings.push(stripVTControlCharacters(text));
  return {
    root: folder,
    configFile: false,
    cacheDir: join(folder, ".vite"),
    plugins,
    logLevel: "warn",
    customLogger: { ...vite.createLogger("silent"), warn, warnOnce: warn },
    build: {
      outDir: "out",
      sourcemap: true,
      lib: { entry: "main.js", formats: ["es"], fileName: () => "main.mjs" },
    },
  };
}

/** A dev server that is closed when the test ends. */
export async function devServer(config) {
  const server = await vite.createServer(config);
  onTestFinished(() => server.close());
  return server;
}

/** Each gives the exports of the folder's `main.js`, and adds the warnings to a list, as the host prints them. */
const LOADERS = {
  async Rollup(folder, plugins, warnings) {
    const config = rollupConfig(folder, plugins);
    const build = await rollup({ ...config, onwarn: ({ message, frame }) => warnings.push(`${message}\n${frame}`) });
    await build.write(config.output);
    return importFile(bundleIn(folder));
  },
  async "vite build"(folder, plugins, warnings) {
    // Vite gathers the errors of a build in one of its own.
    await vite
      .build(viteConfig(folder, plugins, warnings))
      .catch((error) => Promise.reject(error.errors?.[0] ?? error));
    return importFile(bundleIn(folder));
  },
  async "Vite's dev server"(folder, plugins, warnings) {
    const server = await devServer({
      ...viteConfig(folder, plugins, warnings),
      server: { middlewareMode: true, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
    });
    return server.ssrLoadModule("/main.js");
  },
};

/** `load` gives `{ exports, grammar, warnings }`, or rejects with the host's error. */
export const HOSTS = Object.entries(LOADERS).map(([name, loader]) => ({
  name,
  async load(folder, options, { before = [], after = [] } = {}) {
    const warnings = [];
    const exports = await loader(folder, [...before, denull(options), ...after], warnings);
    return { exports, grammar: exports.default, warnings };
  },
}));

export const [ROLLUP, VITE_BUILD, VITE_DEV] = HOSTS;
