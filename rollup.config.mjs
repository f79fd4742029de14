import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { chmodSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import peggy from "peggy";
import ts from "typescript";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const nearleyRoot = dirname(createRequire(import.meta.url).resolve("nearley/package.json"));
const nearleyCompiler = "nearley/lib/compile.js";

/** Compiles the sources. `tsc` checks their types and writes the declarations. */
const sources = {
  name: "sources",
  buildStart: () => rmSync("dist", { recursive: true, force: true }),
  resolveId: (id, importer) =>
    importer?.endsWith(".ts") && /^\..*\.js$/.test(id) ? resolve(dirname(importer), id.replace(/js$/, "ts")) : null,
  transform(code, id) {
    if (id.endsWith(".peggy")) return peggy.generate(code, { output: "source", format: "es", grammarSource: id });
    if (!id.endsWith(".ts")) return null;
    return ts.transpile(code, { target: "es2023", module: "esnext", verbatimModuleSyntax: true });
  },
  writeBundle: () => chmodSync(manifest.bin.denull, 0o755),
};

/**
 * Makes nearley fit for a browser. Its `@builtin` files become a module, and its compiler is bundled without
 * `fs`, `path` and its parser, which only serve the `@include` lines that denull resolves itself.
 */
const portableNearley = {
  name: "portable-nearley",
  resolveId(id, importer) {
    if (id === "virtual:nearley-builtins") return "\0nearley-builtins";
    return id === "./nearley" && importer.endsWith("compile.js") ? { id: "nearley", external: true } : null;
  },
  load(id) {
    if (id !== "\0nearley-builtins") return null;
    const folder = join(nearleyRoot, "builtin");
    const files = readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);
    return `export default new Map(${JSON.stringify(files)});`;
  },
  transform: (code, id) =>
    id.endsWith("compile.js") ? code.replace(/require\('(fs|path|.*bootstrapped.js)'\)/g, "undefined") : null,
  generateBundle() {
    this.emitFile({
      type: "asset",
      fileName: "LICENSE.nearley",
      source: readFileSync(join(nearleyRoot, "LICENSE.txt")),
    });
  },
};

const isDependency = (id) => Object.keys(manifest.dependencies).some((name) => `${id}/`.startsWith(`${name}/`));

export default {
  input: ["src/index.ts", "src/nearley.ts", "src/cli/bin.ts", "plugins/rollup.ts"],
  external: (id) => id.startsWith("node:") || (isDependency(id) && id !== nearleyCompiler),
  plugins: [sources, portableNearley, nodeResolve(), commonjs({ include: /node_modules/ })],
  output: {
    dir: "dist",
    // One file a module lets a user's bundler leave out the readers that a program never calls.
    preserveModules: true,
    preserveModulesRoot: ".",
    entryFileNames: ({ name }) => `${name.replace(/.*node_modules/, "vendor")}.js`,
  },
};
