import { GrammarError } from "../grammar/diagnostic.js";
import type { FormatName } from "../grammar/format-name.js";
import type { Grammar } from "../grammar/grammar.js";
import { writeGrammar } from "./write.js";

/** The first of `bnf`, `ebnf` and `json` that can hold a grammar. BNF has no way to write a set such as `[^"]`. */
export function plainestFormat(grammar: Grammar): FormatName {
  for (const format of ["bnf", "ebnf"] as const) {
    try {
      writeGrammar(grammar, format);
      return format;
    } catch (error) {
      if (!(error instanceof GrammarError)) throw error;
    }
  }
  return "json";
}
