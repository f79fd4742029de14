/** Recognises the notations that denull does not read, so that an error can name them. */
import { fail } from "../grammar/diagnostic.js";
import type { SourceFile } from "../grammar/span.js";
import { sampleOf } from "../notation/reading/guess.js";
import { mask, type Lexicon } from "../notation/reading/mask.js";

/** Each pattern is looked for outside comments, with `"` for all that is quoted. */
const DIALECTS: readonly (readonly [name: string, pattern: RegExp])[] = [
  ["Jison, with a lexer", /^%lex\b/m],
  [
    "Lemon",
    /^%(?:token_type|token_prefix|extra_argument|syntax_error|start_symbol)\b|^\w+\([A-Z]\w*\) *::=.*\.|^\w+ *::=.*\w\([A-Z]\w*\)[\w ]*\. *\{|^%(?:left|right) [A-Z_ ]+\.$/m,
  ],
  ["Happy", /^(?:> *)?%(?:tokentype|monad)\b/m],
  [
    "Menhir or ocamlyacc",
    /^%start *<|^%(?:inline|public) |^(?:%\w+ )?let \w+(?:\(.*\))? *[:=]=|^%type *<[\w .]*(?:[A-Z]\w*\.[a-z]\w*| list)>/m,
  ],
  ["ANTLR", /^ *(?:lexer |parser )?grammar \w+ *;|^fragment\s+[A-Z]\w*\s*:(?!:)|-> *(?:skip|channel\(\w+\)) *;/m],
  ["Lark", /^ *%(?:import [\w.]+|ignore \S|declare \w)|^ *[?!][a-z_]+(?:\.\d+)? *:(?!:)/m],
  ["Coco/R", /(?<![^])(?=[^]*^ *COMPILER \w)(?=[^]*^ *END \w+ *\.)/m],
  ["JavaCC", /^PARSER_BEGIN\(/m],
  ["CUP", /^non ?terminal .*;/m],
  ["SableCC", /^Ignored Tokens *$/m],
  ["Lezer", /^@top \w* *\{/m],
  ["TatSu", /^@@\w+ *::/m],
  ["Grammar-Kit", /^ *parserClass *= *"/m],
  ["LBNF", /^[A-Z]\w* *\. +[A-Z]\w* *::=.*;/m],
  ["pest", /^\w+ *= *(?:[_@$]\{|\{.* ~ )/m],
  ["tree-sitter", /^(?:module\.exports *=|export default) *grammar\(/m],
  ["NLTK's feature grammars", /^\w+\[[^\]\n]*=[^\n]*\] *->/m],
];

const PEG_RULE = /^\w+ *(?:<-|←) /m;

const EXTENSIONS: Readonly<Record<string, string>> = {
  g4: "ANTLR",
  lark: "Lark",
  mly: "Menhir or ocamlyacc",
  atg: "Coco/R",
};

const LEXICON: Lexicon = {
  comment: /\/\*(?<!\S..)|\(\*(?=\s)|\/\/[^\n]*|#(?![x"'])[^\n]*|;(?<=(?:^|\n);)[^\n]*/,
  quoted: /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/,
};

/** Throws if the text is in another tool's notation. `hasFailed` lets weaker signs count too. */
export function refuseOtherDialect(source: SourceFile, hasFailed: boolean): void {
  const sample = sampleOf(source.text);
  const { bare } = mask(sample, LEXICON);
  const refuse = (name: string, index: number): never => {
    const line = sample.slice(0, index).split("\n").length;
    const start = source.text.split("\n", line - 1).reduce((offset, text) => offset + text.length + 1, 0);
    return fail("syntax-error", `this looks like the notation of ${name}, which denull does not read`, {
      at: { source, start, end: start + source.text.slice(start).split("\n", 1)[0]!.length },
      cure: "keep only the rules, and write them in BNF, EBNF or Yacc; if the file is in one of those, name it with --from",
    });
  };
  for (const [name, pattern] of DIALECTS) if (pattern.test(bare)) refuse(name, bare.search(pattern));
  // Such a line can also be a part of a rule in BNF.
  if (hasFailed && PEG_RULE.test(bare)) refuse("PEG with `<-`", bare.search(PEG_RULE));
  const extension = /\.(g4|lark|mly|atg)$/.exec(source.file?.toLowerCase() ?? "")?.[1];
  if (hasFailed && extension) refuse(EXTENSIONS[extension]!, 0);
}

/** `r"…"`, `#"…"` or `/…/` where a symbol starts, with a set, an escape or a repeat inside. */
const REGULAR_EXPRESSION =
  /(?:\b(?:r|re|regexp?)\(?|[#~])(?<![^\s(|=,~]\w+\(?)(["'])(?=[^"'\n]{0,200}?(?:[[\\]|\.[*+]))|\/(?<=(?:[=:→|,]|->)[ \t]{0,40}\/)(?=[^\s/]{0,200}?(?:\[\S|\\\S|\.[*+])[^\n]{0,200}\/)/gi;

/** Throws if a rule holds a regular expression, which a reader would take for a name and a literal, or for bars. */
export function refuseRegularExpressions(source: SourceFile): void {
  const { text } = source;
  let bare: string | undefined;
  for (const { index, 0: opener } of text.matchAll(REGULAR_EXPRESSION)) {
    bare ??= mask(text, LEXICON).bare;
    const before = bare
      .slice(Math.max(0, index - 400), index)
      .split("\n")
      .at(-1)!;
    if (bare[index] !== text[index] || !/[=:→|]|->/.test(before)) continue;
    fail("syntax-error", "this is a regular expression, and denull reads none inside BNF or EBNF", {
      at: { source, start: index, end: index + opener.length },
      cure: "put a token's name in its place, or write it with sets and repeats, as in `digits ::= [0-9]+`",
    });
  }
}
