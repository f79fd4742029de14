import { formatsOfFile, READABLE, type FormatName } from "../src/adapters/formats.js";
import { toJson } from "../src/adapters/json/form.js";
import { writeModule } from "../src/adapters/nearley/write/write-module.js";
import { readGrammar } from "../src/adapters/read.js";
import { narrowTo } from "../src/adapters/write.js";
import type { Report } from "../src/grammar/diagnostic.js";
import type { ResolveImport } from "../src/javascript/imports.js";
import { literal } from "../src/javascript/literal.js";
import { transformForParser, type NearleyOptions } from "../src/library/transform-nearley.js";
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
  const source = narrowTo(
    emit === "json" ? "json" : "js",
    readGrammar(text, { format: formatOf(file), file, readFile, onWarning }),
    onWarning,
  );
  if (emit === "nearley") {
    const { code, map } = writeModule(transformForParser(source, { ...settings, onWarning }), resolveImport);
    return { code, map: map().toString() };
  }
  const grammar = transformForParser(source, { ...settings, optimize: false, onWarning });
  const code = `export default ${literal(toJson(grammar))};\nexport const recipes = ${literal(recipesOf(grammar))};\n`;
  return { code, map: { mappings: "" } };
}

/** Where the format is left to be guessed, each fault advises an option that the plugin lacks. */
function formatOf(file: string): FormatName | undefined {
  const [format, ...others] = /\.txt$/i.test(file) ? [] : formatsOfFile(file);
  return format && others.length === 0 && READABLE.includes(format) ? format : undefined;
}
