import { Grammar } from "./parser/grammar.js";
import { Parser } from "./parser/parser.js";
import { Rule } from "./parser/rule.js";
import type * as types from "./parser/types.js";

export type {
  CompiledRules,
  Lexer,
  LexerState,
  ParseError,
  ParserOptions,
  ParserRule,
  Postprocessor,
  Token,
} from "./parser/types.js";
export { Grammar, Parser, Rule };

/** What `import nearley from "nearley"` gives, with a quicker parser. */
const nearley = { Parser, Grammar, Rule };

// With these, a type such as `nearley.Parser` still compiles after the import is changed.
// eslint-disable-next-line @typescript-eslint/no-namespace
declare namespace nearley {
  type Parser = InstanceType<typeof Parser>;
  type Grammar = InstanceType<typeof Grammar>;
  type Rule = InstanceType<typeof Rule>;
  type CompiledRules = types.CompiledRules;
  type Lexer = types.Lexer;
  type LexerState = types.LexerState;
  type ParseError = types.ParseError;
  type ParserOptions = types.ParserOptions;
  type ParserRule = types.ParserRule;
  type Postprocessor = types.Postprocessor;
  type Token = types.Token;
}

export default nearley;
