import { fail } from "../../grammar/diagnostic.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { SourceFile } from "../../grammar/span.js";
import type { ReadContext } from "../format.js";
import { lower } from "../shared/lower.js";
import { BodyReader } from "./body.js";
import { detectDialect } from "./dialect.js";
import { readRules } from "./lines.js";

export function readBnf(source: SourceFile, { report }: ReadContext): Grammar {
  const rules = readRules(source, report);
  if (rules.length === 0) {
    const start = source.text.search(/\S/);
    fail("empty-grammar", "the text has no rule", {
      at: { source, start, end: start + 1 },
      cure: "a rule is a name, an arrow (`::=`, `->`, `→` or `::`) and its right sides",
    });
  }
  const dialect = detectDialect(rules, report);
  const definitions = rules.map((rule) => {
    return { name: rule.name.value, nameSpan: rule.name.span, body: new BodyReader(rule, dialect, report).read() };
  });
  return lower(definitions, report);
}
