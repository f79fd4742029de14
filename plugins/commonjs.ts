/** The local files that a grammar's code requires, in a host that cannot read CommonJS or JSON by itself. */
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Fragment } from "../src/adapters/javascript/draft.js";
import type { ResolveImport } from "../src/adapters/javascript/imports.js";
import { literal } from "../src/adapters/javascript/literal.js";
import { buildModule, type Module } from "../src/adapters/javascript/module.js";
import { parseJavaScript } from "../src/adapters/javascript/syntax.js";
import { locateImport } from "../src/node/locate-import.js";

export interface Host {
  isVite: boolean;
  readsCommonJs: boolean;
}

/** The ending keeps the host's plugins for .json and .cjs files away from what is by then an ES module. */
const MARK = "?denull-commonjs&lang.js";

/** Resolves the imports of the module that stands for `main`. */
export function importResolver(main: string, host: Host): ResolveImport {
  return (request) => {
    const { specifier, path } = locateImport(request, main, dirname(main));
    if (!request.isRequire || path === undefined) return { specifier };
    const needsWrapper = path.endsWith(".json") ? !host.isVite : !host.readsCommonJs && isCommonJs(path);
    return { specifier: needsWrapper ? specifier + MARK : specifier };
  };
}

function isCommonJs(path: string): boolean {
  if (!/\.c?js$/.test(path)) return false;
  try {
    return Boolean(parseJavaScript(readFileSync(path, "utf8"), { sourceType: "commonjs" }));
  } catch {
    return false;
  }
}

/** The file that a marked import stands for, as Rollup's own resolver knows nothing of queries. */
export function resolveCommonJs(specifier: string, importer: string): string | null {
  return specifier.endsWith(MARK) && specifier.startsWith(".") ? resolve(dirname(importer), specifier) : null;
}

export function loadCommonJs(id: string, host: Host, watch: (file: string) => void): Module | null {
  if (!id.endsWith(MARK)) return null;
  const file = id.slice(0, -MARK.length);
  watch(file);
  const text = readFileSync(file, "utf8")
    .replace(/^\ufeff/, "")
    .replace(/^#!/, "//");
  const body: Fragment = file.endsWith(".json")
    ? `module.exports = JSON.parse(${literal(text)});`
    : { text, span: { source: { file, text }, start: 0, end: text.length } };
  const fragments = [
    "const dn_module = { exports: {} };\n(function (module, exports) {\n",
    body,
    "\n}).call(dn_module.exports, dn_module, dn_module.exports);\nexport default dn_module.exports;\n",
  ];
  return buildModule(fragments, { language: "script", prefix: "dn_", resolve: importResolver(file, host) });
}
