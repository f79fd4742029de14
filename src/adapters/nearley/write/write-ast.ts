import { allRules, type Grammar } from "../../../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../../../grammar/symbol.js";
import { textOf } from "../../../javascript/draft.js";
import type { AstRule, NearleyAst } from "../compiled.js";
import type { OutputOptions } from "./plan-rules.js";
import { prepareToRun } from "./prepare.js";
import { CodePrinter } from "./print-code.js";

/** An AST for nearley's `generate()`, which changes its argument and so must share nothing with `original`. */
export function writeAst<Ast extends NearleyAst>(source: Grammar, original: Ast, options: OutputOptions): Ast {
  const grammar = prepareToRun(source);
  const printer = new CodePrinter(grammar, options);
  const symbolOf = (symbol: GrammarSymbol): unknown => {
    if (isName(symbol)) return symbol;
    if ("literal" in symbol) return { literal: symbol.literal };
    if ("pattern" in symbol) return new RegExp(symbol.pattern, symbol.flags);
    return { token: symbol.matcher && "text" in symbol.matcher ? symbol.matcher.text : printer.variable(symbol) };
  };
  const rules = allRules(grammar).map((rule): AstRule => {
    const postprocessor = printer.postprocessor(rule);
    return {
      name: rule.name,
      symbols: rule.symbols.map(symbolOf),
      postprocess: postprocessor && textOf(postprocessor),
    };
  });
  const body = [...original.body, `\n;\n${textOf(printer.prelude())}`];
  return { ...original, config: { ...original.config }, body, rules, start: grammar.start };
}
