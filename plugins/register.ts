import { createRequire, register as registerHooks } from "node:module";
import { dirname } from "node:path";
import { pathToFileURL } from "node:url";
import type { OutputOptions } from "../src/adapters/nearley/write/plan-rules.js";
import { writeCommonJs } from "../src/adapters/nearley/write/write-commonjs.js";
import { formatDiagnostic, type Report } from "../src/grammar/diagnostic.js";
import type { Grammar } from "../src/grammar/grammar.js";
import { mapComment, type Module } from "../src/javascript/source-map.js";
import { readText } from "../src/node/files.js";
import { pathMover } from "../src/node/import-paths.js";
import { compileGrammar, withDefault } from "./compile.js";
import { checkPluginOptions, GRAMMAR_FILES, type PluginOptions } from "./options.js";
import { WARN_KEY } from "./register/warn-key.js";

export type { PluginOptions };

const require = createRequire(import.meta.url);
/** Node's own loader for `.js`, which also gets each file whose extension has no loader. */
const loadJavaScript = require.extensions[".js"];

/**
 * Lets Node import and require grammar files. Loading this module calls it with the options in the variable
 * DENULL_OPTIONS, as JSON. Call it again to set others.
 */
export default function register(options: PluginOptions = {}): void {
  const isGrammar = checkPluginOptions(options, GRAMMAR_FILES);
  const { onWarning, ...data } = options;
  const warn: Report = (warning) => {
    onWarning?.(warning);
    process.emitWarning(formatDiagnostic(warning), { type: "DenullWarning" });
  };
  Object.assign(globalThis, { [Symbol.for(WARN_KEY)]: warn });

  const manifest = pathToFileURL(require.resolve("denull/package.json"));
  registerHooks("./dist/plugins/register/hooks.js", manifest, { data });

  require.extensions[".js"] = (module, file) => {
    if (!isGrammar(file)) return loadJavaScript(module, file) as unknown;
    const write = (grammar: Grammar, output: OutputOptions): Module =>
      writeCommonJs(grammar, { ...output, movePath: pathMover(file, dirname(file), "grammar") });
    const { code, map } = withDefault(
      compileGrammar(readText(file), { file, options: data, readFile: readText, write, warn, isCommonJs: true }),
    );
    return (module as unknown as { _compile(code: string, file: string): unknown })._compile(
      code + mapComment(map()),
      file,
    );
  };
}

register(JSON.parse(process.env.DENULL_OPTIONS ?? "{}") as PluginOptions);
