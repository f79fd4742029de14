import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { version } from "virtual:manifest";
import { readWithIncludes } from "../src/adapters/nearley/read/includes.js";
import type { OutputOptions } from "../src/adapters/nearley/write/plan-rules.js";
import { writeCommonJs } from "../src/adapters/nearley/write/write-commonjs.js";
import { writeModule } from "../src/adapters/nearley/write/write-module.js";
import { formatDiagnostic, GrammarError, type Report } from "../src/grammar/diagnostic.js";
import type { Grammar } from "../src/grammar/grammar.js";
import type { Module } from "../src/javascript/source-map.js";
import { readText } from "../src/node/files.js";
import { importsForBundler, pathMover } from "../src/node/import-paths.js";
import { openText } from "../src/notation/reading/text.js";
import { compileGrammar, withDefault } from "./compile.js";
import { checkPluginOptions, type PluginOptions } from "./options.js";

export type { PluginOptions };

/** What Jest tells a transformer about a file. */
interface Call {
  readonly supportsStaticESM?: boolean;
  readonly instrument?: boolean;
}

/** A transformer, spelt out so that its types do not need Jest installed. */
export interface Transformer {
  process(text: string, file: string, call?: Call): { code: string; map?: object };
  getCacheKey(text: string, file: string, call?: Call): string;
  createTransformer(options?: PluginOptions): Transformer;
}

function createTransformer(options: PluginOptions = {}): Transformer {
  const isGrammar = checkPluginOptions(options, null);
  // Jest reads every file as UTF-8, which leaves these marks in any other encoding.
  const decoded = (text: string, file: string): string =>
    /[\0\ufffd]/.test(text) && existsSync(file) ? readText(file) : text;
  return {
    createTransformer,
    process(text, file, { supportsStaticESM: isModule = false } = {}) {
      if (!isGrammar(file)) return { code: text };
      const write = (grammar: Grammar, output: OutputOptions): Module =>
        isModule
          ? writeModule(grammar, { ...output, resolve: importsForBundler(file) })
          : writeCommonJs(grammar, { ...output, movePath: pathMover(file, dirname(file), "grammar") });
      const warn: Report = (warning) => console.warn(`${formatDiagnostic(warning)}\n`);
      const module = compileGrammar(decoded(text, file), {
        file,
        options,
        readFile: readText,
        write,
        warn,
        isCommonJs: !isModule,
      });
      const { code, map } = isModule ? module : withDefault(module);
      return { code, map: { ...map() } };
    },
    getCacheKey(text, file, { supportsStaticESM, instrument } = {}) {
      const settings = JSON.stringify(options, (_, value: unknown) =>
        value instanceof RegExp ? String(value) : value,
      );
      const inputs = [
        version,
        file,
        text,
        settings,
        supportsStaticESM,
        instrument,
        includedTexts(decoded(text, file), file),
      ];
      return createHash("sha256").update(JSON.stringify(inputs)).digest("hex");
    },
  };
}

function includedTexts(text: string, file: string): string[] {
  const texts: string[] = [];
  const readFile = (path: string): string => texts[texts.push(readText(path)) - 1]!;
  try {
    if (text.includes("@include")) readWithIncludes(openText(text, file), readFile);
  } catch (error) {
    // `process` reports the fault.
    if (!(error instanceof GrammarError)) throw error;
  }
  return texts;
}

/** The transformer for Jest: `transform: { "\\.ne$": "denull/jest" }`. */
const transformer: Transformer = createTransformer();
export default transformer;
