import { createFilter, type FilterPattern } from "@rollup/pluginutils";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { GrammarError, type Diagnostic } from "../src/grammar/diagnostic.js";
import { checkOptions, ofType, oneOf, type Expectation } from "../src/grammar/options.js";
import { readText } from "../src/node/files.js";
import { findPackageFile } from "../src/node/locate-import.js";
import { NEARLEY_OPTIONS, type NearleyOptions } from "../src/transform-nearley.js";
import { importResolver, loadCommonJs, resolveCommonJs, type Host } from "./commonjs.js";
import { compileGrammar } from "./compile.js";
import { toLog, type Log } from "./log.js";

export interface PluginOptions extends NearleyOptions {
  /** The files to take. The default is `.ne`, `.bnf`, `.ebnf` and `.abnf`. */
  readonly include?: FilterPattern | undefined;
  readonly exclude?: FilterPattern | undefined;
  /** What an import gives: a grammar for nearley, which is the default, or the JSON form. */
  readonly emit?: "nearley" | "json" | undefined;
  /** Turns warnings into errors. */
  readonly strict?: boolean | undefined;
}

/** The part of a plugin that is in use, spelt out so that these types need neither Rollup nor Vite installed. */
export interface DenullPlugin {
  name: string;
  enforce: "pre";
  configResolved(config: { command: string }): void;
  buildStart(options: { plugins?: readonly { name: string }[] }): void;
  resolveId: {
    order: "post";
    handler(specifier: string, importer: string | undefined): { id: string; external: boolean } | null;
  };
  load(this: Pick<Context, "addWatchFile">, id: string): Output | null;
  transform(this: Context, code: string, id: string): Output | null;
}

interface Context {
  addWatchFile(file: string): void;
  warn(log: Log): void;
  error(log: Log): never;
}

interface Output {
  code: string;
  map: string | { mappings: "" };
  moduleType: "js";
}

const PATTERN: Expectation = {
  accepts: (value) =>
    value === null || [value].flat().every((item) => typeof item === "string" || item instanceof RegExp),
  description: "a glob, a regular expression, or an array of those",
};
const OPTIONS = {
  ...NEARLEY_OPTIONS,
  include: PATTERN,
  exclude: PATTERN,
  emit: oneOf(["nearley", "json"]),
  strict: ofType("boolean"),
};
const DEFAULT_FILES = /\.(?:ne|bnf|ebnf|abnf)$/i;

/** The plugin for Rollup and Vite: importing a grammar file gives the grammar without its empty rules. */
export default function denull(options: PluginOptions = {}): DenullPlugin {
  checkOptions(options, OPTIONS);
  const { include, exclude, emit = "nearley", strict, onWarning, ...settings } = options;
  const filter = createFilter(include ?? DEFAULT_FILES, exclude);
  const host: Host = { isVite: false, readsCommonJs: false };
  const generated = new Set<string>();

  return {
    name: "denull",
    // Vite's own plugins would take a .json grammar for data.
    enforce: "pre",
    configResolved: ({ command }) => void Object.assign(host, { isVite: true, readsCommonJs: command === "build" }),
    buildStart({ plugins = [] }) {
      if (!host.isVite) host.readsCommonJs = plugins.some(({ name }) => name === "commonjs");
    },
    resolveId: {
      order: "post",
      handler(specifier, importer) {
        if (host.isVite || !importer || !generated.has(importer)) return null;
        const wrapped = resolveCommonJs(specifier, importer);
        if (wrapped) return { id: wrapped, external: false };
        // Where no plugin bundles a package that a grammar needs, Node will find it at run time.
        return /^[@\w]/.test(specifier) && findPackageFile(specifier, importer)
          ? { id: specifier, external: true }
          : null;
      },
    },
    load(id) {
      const module = loadCommonJs(id, host, (file) => this.addWatchFile(file));
      if (module) generated.add(id);
      return module && { code: module.code, map: module.map().toString(), moduleType: "js" };
    },
    transform(code, id) {
      const [file = id, query = ""] = id.split("?");
      if (!filter(file) || /(?:^|&)(?:raw|url|denull-commonjs)(?:[&=]|$)/.test(query)) return null;
      generated.add(id);
      const warnings: Diagnostic[] = [];
      const readFile = (path: string): string => {
        this.addWatchFile(resolve(path));
        return readText(path);
      };
      try {
        // The host reads every file as UTF-8, which leaves these marks in any other encoding.
        const text = /[\0\ufffd]/.test(code) && existsSync(file) ? readText(file) : code;
        const resolveImport = importResolver(file, host);
        const module = compileGrammar(text, {
          file,
          readFile,
          resolveImport,
          emit,
          settings,
          report: (warning) => warnings.push(warning),
        });
        if (strict && warnings.length > 0) throw new GrammarError(warnings.splice(0));
        return { ...module, moduleType: "js" };
      } catch (error) {
        if (!(error instanceof GrammarError)) throw error;
        return this.error(toLog(error.diagnostics, file));
      } finally {
        for (const warning of warnings) {
          onWarning?.(warning);
          this.warn(toLog([warning], file));
        }
      }
    },
  };
}
