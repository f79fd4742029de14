import type { Grammar } from "../../grammar/grammar.js";
import type { SourceFile, Span } from "../../grammar/span.js";
import { literal } from "../../javascript/literal.js";
import { parseWith } from "../../notation/reading/parse.js";
import { convertJson, toJson } from "./form.js";
import { parse } from "./json.peggy";

interface Places {
  readonly whole: Span;
  readonly members: ReadonlyMap<string | number | undefined, Span>;
}

export function readJson(source: SourceFile): Grammar {
  const places = new Map<unknown, Places>();
  return convertJson(parseWith(parse, source, { places }), (holder, key) => {
    const found = places.get(holder);
    return found?.members.get(key) ?? found?.whole ?? { source, start: 0, end: 1 };
  });
}

/** One rule a line, which reads and compares well. */
export function writeJson(grammar: Grammar): string {
  const { version, start, rules } = toJson(grammar);
  const lines = rules.map((rule) => `    ${literal(rule)}`).join(",\n");
  return `{\n  "version": ${version},\n  "start": ${literal(start)},\n  "rules": [\n${lines}\n  ]\n}\n`;
}
