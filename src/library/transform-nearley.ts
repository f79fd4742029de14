import type { CompiledGrammar, NearleyAst } from "../adapters/nearley/compiled.js";
import { fromNearley, isAst } from "../adapters/nearley/read/import.js";
import { toNearley } from "../adapters/nearley/write/link.js";
import { writeAst } from "../adapters/nearley/write/write-ast.js";
import type { Grammar } from "../grammar/grammar.js";
import { checkOptions, ofType, oneOf, type Expectation } from "../grammar/options.js";
import { FORMS, type FormName } from "../passes/forms.js";
import { transform, TRANSFORM_OPTIONS, tunedForm, type TransformOptions } from "./transform.js";

export interface NearleyOptions extends TransformOptions {
  /** The default is `epsilon-free`. */
  readonly form?: FormName | undefined;
  /** Set it to `false` for the rules that `removeEpsilon` gives, which are closer to the source but slower. */
  readonly optimize?: boolean | undefined;
}

export const NEARLEY_OPTIONS: Record<keyof NearleyOptions, Expectation> = {
  ...TRANSFORM_OPTIONS,
  form: oneOf(Object.keys(FORMS)),
  optimize: ofType("boolean"),
};

/** Removes epsilon from a loaded grammar, or from the AST of nearley's compiler, and gives the same kind back. */
export function transformNearley<Lexer>(
  compiled: CompiledGrammar<Lexer>,
  options?: NearleyOptions,
): CompiledGrammar<Lexer>;
export function transformNearley<Ast extends NearleyAst>(compiled: Ast, options?: NearleyOptions): Ast;
export function transformNearley(
  compiled: CompiledGrammar | NearleyAst,
  options: NearleyOptions = {},
): CompiledGrammar | NearleyAst {
  checkOptions(options, NEARLEY_OPTIONS);
  const grammar = transformForParser(fromNearley(compiled), options);
  return isAst(compiled) ? writeAst(grammar, compiled) : toNearley(grammar);
}

/** The grammar that nearley is to run. */
export function transformForParser(grammar: Grammar, settings: NearleyOptions): Grammar {
  const { form = "epsilon-free", optimize = true, ...options } = settings;
  return transform(grammar, (optimize && tunedForm(FORMS[form], options)) || FORMS[form], options);
}
