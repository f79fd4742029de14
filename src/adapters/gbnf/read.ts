import type { Grammar } from "../../grammar/grammar.js";
import type { SourceFile } from "../../grammar/span.js";
import type { Definition } from "../../notation/expression.js";
import { Builder } from "../../notation/reading/build.js";
import { lower } from "../../notation/reading/lower.js";
import { noRules } from "../../notation/reading/outline.js";
import { parseWith } from "../../notation/reading/parse.js";
import type { ReadContext } from "../format.js";
import { parse } from "./gbnf.peggy";

/** The name at which llama.cpp starts. */
export const ROOT = "root";

export function readGbnf(source: SourceFile, { report }: ReadContext): Grammar {
  const definitions = parseWith<Definition[]>(parse, source);
  if (definitions.length === 0) noRules(source, "a rule is a name, `::=` and an expression");
  const heads = new Map<string, Definition>();
  for (const definition of definitions) {
    const { name, nameSpan } = definition;
    if (heads.has(name))
      new Builder(source).refuse(nameSpan, "has a rule already", "join the two with `|`, or rename one");
    heads.set(name, definition);
  }
  return lower(definitions, report, { starts: heads.has(ROOT) ? [heads.get(ROOT)!] : [] });
}

/** A rule named `root`, and an escape or a count that neither BNF nor the W3C's EBNF has. */
export function looksLikeGbnf(text: string): boolean {
  return (
    /^root\s*::=/m.test(text) &&
    !/#x[\dA-F]|^\s*\|/m.test(text) &&
    /\[[^\]\n]*\\[^\]\n]*\]|[\w")\]]\{\d+(?:,\d*)?\}/.test(text)
  );
}
