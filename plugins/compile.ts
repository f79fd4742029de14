/** The compile step that every host shares. It knows none of them. */
import { toJson } from "../src/adapters/json/form.js";
import type { OutputOptions } from "../src/adapters/nearley/write/plan-rules.js";
import { GrammarError, quote, warning, type Diagnostic, type Report } from "../src/grammar/diagnostic.js";
import type { Grammar } from "../src/grammar/grammar.js";
import { didYouMean } from "../src/grammar/names.js";
import { Draft } from "../src/javascript/draft.js";
import { literal } from "../src/javascript/literal.js";
import { moduleOf, type Module } from "../src/javascript/source-map.js";
import { readWithAdvice } from "../src/library/read.js";
import { reportChangedResults, transformForNearley } from "../src/library/transform-nearley.js";
import { reporter } from "../src/library/warnings.js";
import { narrowTo } from "../src/library/write.js";
import { recipesOf } from "../src/recipes/restore-tree.js";
import type { PluginOptions } from "./options.js";

export interface Job {
  readonly file: string;
  readonly options: PluginOptions;
  /** Reads an included file. This is where a host starts to watch it. */
  readonly readFile: (path: string) => string;
  /** Prints the grammar as the kind of module that the host wants. */
  readonly write: (grammar: Grammar, options: OutputOptions) => Module;
  /** The JSON form is an ES module, unless this is set. */
  readonly isCommonJs?: boolean;
  readonly warn: Report;
}

/** The module that stands for a grammar file. A fault, or a warning under `strict`, throws a `GrammarError`. */
export function compileGrammar(text: string, job: Job): Module {
  const warnings: Diagnostic[] = [];
  try {
    const module = makeModule(text, job, (warning) => void warnings.push(warning));
    if (!job.options.strict || warnings.length === 0) return module;
    throw new GrammarError(warnings.splice(0).map((warning) => ({ ...warning, severity: "error" })));
  } finally {
    for (const warning of warnings) {
      job.options.onWarning?.(warning);
      job.warn(warning);
    }
  }
}

function makeModule(text: string, { file, options, readFile, write, isCommonJs }: Job, onWarning: Report): Module {
  const { emit, form, optimize, keepEmpty = [], strategy, starts, dropEmpty, prune, maxSize, allow } = options;
  const report = reporter({ onWarning, allow });
  const read = readWithAdvice(text, { epsilon: options.epsilon, file, readFile, onWarning, allow });
  const source = narrowTo(emit === "json" ? "json" : "js", read, report);
  // One list serves every grammar of a build, so a name that this one lacks is no error.
  for (const name of keepEmpty.filter((name) => !source.rules.has(name))) {
    const message = `keepEmpty names ${quote(name)}, which has no rule in this grammar`;
    report(warning("unknown-name", message, { cure: didYouMean(name, source.rules.keys()) }));
  }
  const settings = { strategy, starts, dropEmpty, prune, maxSize, allow, onWarning };
  const grammar = transformForNearley(source, form, {
    ...settings,
    keepEmpty: keepEmpty.filter((name) => source.rules.has(name)),
  });
  if (emit === "json") return jsonModule(grammar, isCommonJs);
  const module = write(grammar, { optimize });
  reportChangedResults(grammar, settings);
  return module;
}

function jsonModule(grammar: Grammar, isCommonJs = false): Module {
  const [json, recipes] = [literal(toJson(grammar)), literal(recipesOf(grammar))];
  const code = isCommonJs
    ? `module.exports = Object.defineProperty(${json}, "recipes", { value: ${recipes} });\n`
    : `export default ${json};\nexport const recipes = ${recipes};\n`;
  return moduleOf(new Draft([code]));
}

/** Lets `import grammar from` find a CommonJS grammar, also where it is compiled without `esModuleInterop`. */
export function withDefault({ code, map }: Module): Module {
  const line = `if (typeof module === "object") Object.defineProperty(module.exports, "default", { value: module.exports });\n`;
  return { code: code + line, map };
}
