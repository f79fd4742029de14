import { formatsOfFile, READABLE } from "../src/adapters/formats.js";
import { toJson } from "../src/adapters/json/form.js";
import { writeModule } from "../src/adapters/nearley/write/write-module.js";
import type { Report } from "../src/grammar/diagnostic.js";
import { quote, warning } from "../src/grammar/diagnostic.js";
import type { FormatName } from "../src/grammar/format-name.js";
import { didYouMean } from "../src/grammar/names.js";
import type { ResolveImport } from "../src/javascript/imports.js";
import { literal } from "../src/javascript/literal.js";
import { readGrammar } from "../src/library/read.js";
import { reportChangedResults, transformForNearley, type NearleyOptions } from "../src/library/transform-nearley.js";
import { reporter } from "../src/library/warnings.js";
import { narrowTo } from "../src/library/write.js";
import { recipesOf } from "../src/recipes/restore-tree.js";

export interface Job {
  readonly file: string;
  readonly readFile: (path: string) => string;
  readonly resolveImport: ResolveImport;
  readonly emit: "nearley" | "json";
  readonly settings: NearleyOptions;
  readonly report: Report;
}

/** The module that stands for a grammar file. */
export function compileGrammar(text: string, job: Job): { code: string; map: string | { mappings: "" } } {
  const { file, readFile, resolveImport, emit, settings, report: onWarning } = job;
  const { form = "epsilon-free", optimize, keepEmpty = [], ...rest } = settings;
  const warnings = { onWarning, allow: settings.allow };
  const report = reporter(warnings);
  const source = narrowTo(
    emit === "json" ? "json" : "js",
    readGrammar(text, { format: formatOf(file), file, readFile, ...warnings }),
    report,
  );
  // One list serves every grammar of a build, so a name that this one lacks is no error.
  for (const name of keepEmpty.filter((name) => !source.rules.has(name))) {
    report(
      warning("unknown-name", `keepEmpty names ${quote(name)}, which has no rule in this grammar`, {
        cure: didYouMean(name, source.rules.keys()),
      }),
    );
  }
  const grammar = transformForNearley(source, form, {
    ...rest,
    keepEmpty: keepEmpty.filter((name) => source.rules.has(name)),
    onWarning,
  });
  if (emit === "nearley") {
    const { code, map } = writeModule(grammar, { optimize, resolve: resolveImport });
    reportChangedResults(grammar, warnings);
    return { code, map: map().toString() };
  }
  const code = `export default ${literal(toJson(grammar))};\nexport const recipes = ${literal(recipesOf(grammar))};\n`;
  return { code, map: { mappings: "" } };
}

/** Where the format is left to be guessed, each fault advises an option that the plugin lacks. */
function formatOf(file: string): FormatName | undefined {
  const [format, ...others] = /\.txt$/i.test(file) ? [] : formatsOfFile(file);
  return format && others.length === 0 && READABLE.includes(format) ? format : undefined;
}
