import type { Grammar } from "../../grammar/grammar.js";
import type { SourceFile } from "../../grammar/span.js";
import type { Definition } from "../../notation/expression.js";
import { usesEquals } from "../../notation/reading/guess.js";
import { lower } from "../../notation/reading/lower.js";
import { mask } from "../../notation/reading/mask.js";
import { Misreadings } from "../../notation/reading/misreadings.js";
import { outline, type Layout } from "../../notation/reading/outline.js";
import { parseWith } from "../../notation/reading/parse.js";
import type { ReadContext } from "../format.js";
import { parse } from "./iso-ebnf.peggy";

/** The spaces inside a name do not count. */
export const fold = (name: string): string => name.replace(/\s+/g, "");

const LAYOUT: Layout = {
  comment: /\(\*|\/\*|\/\/[^\n]*|#[^\n]*/,
  // A question mark that touches the end of an item makes it optional, and starts no special sequence.
  quoted: /"[^"\n]*"|'[^'\n]*'|`[^`\n]+`|\?(?<![\p{L}\p{N}_)\]}"'?]\?)(?:[^?\n]*|[^?=]*)\?/u,
  head: /(?:^|[;.])[ \t]*(?:\[?\d+[\].][ \t]+)?<?([\p{L}_][\p{L}\p{N}\p{M}_-]*(?:[ \t]+[\p{L}\p{N}\p{M}_-]+){0,50})>?\s*=(?!=)/gmu,
  fold,
  terminator: /(?:;|(?<!\.)\.)$/,
  shape: "a rule is a name, `=`, an expression and `;`",
};

export function readIsoEbnf(source: SourceFile, { report }: ReadContext): Grammar {
  const rules = outline(source, LAYOUT, report);
  const names = new Map([...rules.names].map(([key, name]) => [key, name.replace(/\s+/g, " ")]));
  // Without commas, a space separates two names, as it does in Wirth's notation.
  const hasLongNames =
    mask(rules.text, LAYOUT).bare.includes(",") || [...names.values()].some((name) => name.includes(" "));
  const options = { ...rules, names, fold, hasLongNames, misreadings: new Misreadings(report) };
  return lower(parseWith<Definition[]>(parse, source, options), report);
}

export function looksLikeIsoEbnf(text: string): boolean {
  return usesEquals(mask(text, LAYOUT).bare);
}
