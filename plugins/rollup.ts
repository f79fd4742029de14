import { createFilter, type FilterPattern } from "@rollup/pluginutils";
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { GrammarError, type Diagnostic } from "../src/grammar/diagnostic.js";
import { checkOptions, ofType, oneOf, type Expectation } from "../src/grammar/options.js";
import { NEARLEY_OPTIONS, type NearleyOptions } from "../src/library/transform-nearley.js";
import { checkForm } from "../src/library/transform.js";
import { checkCodes } from "../src/library/warnings.js";
import { readText } from "../src/node/files.js";
import { findPackageFile } from "../src/node/locate-import.js";
import { importResolver, isWrapped, loadWrapped } from "./commonjs.js";
import { compileGrammar } from "./compile.js";
import type { Context, DenullPlugin, Host, Output } from "./host.js";
import { errorLog, warningLog } from "./log.js";
import { isRelayed, keepSources, loadRelayed } from "./maps.js";
import { Includes } from "./watch.js";

export type { DenullPlugin };

export interface PluginOptions extends NearleyOptions {
  /** The files to take. The default is `.ne`, `.bnf`, `.ebnf` and `.abnf`. */
  readonly include?: FilterPattern | undefined;
  readonly exclude?: FilterPattern | undefined;
  /** What an import gives: a grammar for nearley, which is the default, or the JSON form. */
  readonly emit?: "nearley" | "json" | undefined;
  /** Turns warnings into errors. */
  readonly strict?: boolean | undefined;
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
  checkCodes(options.allow);
  checkForm(options.form ?? "epsilon-free", options);
  const { include, exclude, emit = "nearley", strict, onWarning, ...settings } = options;
  const filter = createFilter(include ?? DEFAULT_FILES, exclude);
  const includes = new Includes();
  let host: Host = { name: "rollup", readsCommonJs: false, isAsset: () => false };

  /** The file of a module that is to become a grammar. */
  function grammarFile(id: string): string | undefined {
    // A folder's name may hold a question mark too.
    const [file = id, query = ""] = id.includes("?") && !existsSync(id) ? id.split("?") : [];
    return filter(file) && !/(?:^|&)(?:raw|url)(?:[&=]|$)/.test(query) ? file : undefined;
  }

  function compile(text: string, file: string, context: Context): Output {
    const warnings: Diagnostic[] = [];
    const report = (warning: Diagnostic): void => void warnings.push(warning);
    try {
      return includes.reading(file, context, (readFile) => {
        const resolveImport = importResolver(file, host);
        const module = compileGrammar(text, { file, readFile, resolveImport, emit, settings, report });
        if (strict && warnings.length > 0) throw new GrammarError(warnings.splice(0));
        return { ...module, moduleType: "js" };
      });
    } finally {
      for (const warning of warnings) {
        onWarning?.(warning);
        context.warn(warningLog(warning, file, host));
      }
    }
  }

  function reportingFaults(file: string, context: Context, make: () => Output): Output {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
      return context.error(errorLog(error.diagnostics, file, host));
    }
  }

  return {
    name: "denull",
    // Vite's own plugins would take a .json grammar for data.
    enforce: "pre",
    configResolved({ command, assetsInclude: isAsset }) {
      host = { name: command === "build" ? "vite build" : "vite dev", readsCommonJs: command === "build", isAsset };
    },
    configureServer: (server) => includes.retryOnChange(server),
    buildStart({ plugins = [] }) {
      if (host.name === "rollup") host = { ...host, readsCommonJs: plugins.some(({ name }) => name === "commonjs") };
    },
    async resolveId(specifier, importer, options) {
      if (host.name !== "rollup" || !importer) return null;
      if (isRelayed(specifier)) return { id: specifier, external: false };
      if (isWrapped(specifier)) return { id: resolve(dirname(importer), specifier), external: false };
      const isForGrammar = /^[@\w]/.test(specifier) && (isWrapped(importer) || grammarFile(importer));
      if (!isForGrammar || !findPackageFile(specifier, importer)) return null;
      // Where no other plugin bundles a package that a grammar needs, Node will find it at run time.
      return (await this.resolve(specifier, importer, options)) ?? { id: specifier, external: true };
    },
    load(id) {
      if (isRelayed(id)) return loadRelayed(id, this);
      if (isWrapped(id)) return reportingFaults(id, this, () => loadWrapped(id, host, this));
      // Left to itself, `vite build` refuses what is not UTF-8, and copies an asset to the output.
      const file = host.name === "vite build" ? grammarFile(id) : undefined;
      if (!file || !existsSync(file)) return null;
      this.addWatchFile(file);
      return reportingFaults(file, this, () => ({ code: readText(file) }));
    },
    transform(code, id) {
      const file = isRelayed(id) || isWrapped(id) ? undefined : grammarFile(id);
      if (!file) return null;
      return reportingFaults(file, this, () => {
        // The host reads every file as UTF-8, which leaves these marks in any other encoding.
        const isMisread = /[\0\ufffd]/.test(code) || host.isAsset(file);
        const text = isMisread && existsSync(file) ? readText(file) : code;
        return keepSources(compile(text, file, this), { id, file, text }, host);
      });
    },
  };
}
