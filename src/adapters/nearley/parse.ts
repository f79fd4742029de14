/** Runs nearley's own grammar of `.ne` files, with postprocessors added that keep the place of everything. */
import nearley, { type Lexer, type ParserRule } from "nearley";
import language from "nearley/lib/nearley-language-bootstrapped.js";
import { fail, GrammarError, quote } from "../../grammar/diagnostic.js";
import { enforce } from "../../grammar/limits.js";
import type { SourceFile, Span } from "../../grammar/span.js";
import type { UserCode } from "../javascript/draft.js";

/** nearley's syntax tree, with each member of a right side wrapped to give it a span. */
export interface Member {
  readonly span: Span;
  readonly node:
    | string
    | RegExp
    | { readonly literal: string }
    | { readonly token: string }
    | { readonly mixin: string }
    | { readonly macrocall: string; readonly args: List<Side> }
    | { readonly subexpression: List<Side> }
    | { readonly ebnf: Member; readonly modifier: string };
}

export interface Side {
  readonly span: Span;
  readonly tokens: List<Member>;
  /** `"text"i` comes with a function that joins its characters. */
  readonly postprocess?: UserCode | "join" | undefined;
}

export type Statement = { readonly span: Span } & (
  | { readonly name: string; readonly rules: List<Side> }
  | { readonly macro: string; readonly args: readonly string[]; readonly exprs: List<Side> }
  | { readonly body: UserCode }
  | { readonly config: string; readonly value: string | undefined }
  | { readonly include: string; readonly builtin: boolean }
);

/** nearley's grammar copies a list for each item that it adds, which is quadratic. This one is linked. */
export class List<Item> {
  private array: Item[] | undefined;

  constructor(
    private readonly last: Item,
    private readonly before?: List<Item>,
  ) {}

  get items(): readonly Item[] {
    if (this.array) return this.array;
    const items = [this.last];
    for (let list = this.before; list; list = list.before) items.push(list.last);
    return (this.array = items.reverse());
  }
}

interface Token {
  readonly type: string;
  readonly text: string;
  readonly value: string;
  readonly offset: number;
}

const LISTS = new Set(["prog", "expression+", "expressionlist", "expr"]);

export function parseStatements(source: SourceFile): readonly Statement[] {
  const tokens: Token[] = [];
  const spanOf = (first: number, last = tokens.length - 1): Span => {
    return { source, start: tokens[first]!.offset, end: tokens[last]!.offset + tokens[last]!.text.length };
  };
  const rules = language.ParserRules.map((rule) => withPlaces(rule, spanOf));
  const grammar = nearley.Grammar.fromCompiled({ ParserRules: rules, ParserStart: language.ParserStart });
  const parser = new nearley.Parser(grammar, { lexer: recordingLexer(language.Lexer!, tokens, source) });
  // nearley's own report lists its parser's states, which is slow, and of no use to a grammar's author.
  Object.assign(parser, {
    reportError: () => unexpectedToken(tokens, spanOf),
    reportLexerError: (error: Error) =>
      unexpectedText(error, source, tokens.length > 0 ? spanOf(tokens.length - 1).end : 0),
  });
  const [statements] = parser.feed(`${source.text}\n`).results as List<Statement>[];
  if (statements) return statements.items;
  const last = tokens.findLastIndex(({ type }) => type !== "ws");
  return last < 0 ? [] : unfinished(tokens[last]!, spanOf(last));
}

function withPlaces(rule: ParserRule, spanOf: (first: number) => Span): ParserRule {
  const original = (rule.postprocess ?? ((data) => data)) as (data: unknown[]) => object;
  const wrap = (postprocess: (data: unknown[], first: number) => unknown, symbols = rule.symbols): ParserRule => {
    return { name: rule.name, symbols, postprocess: (data, first) => postprocess(data, first!) };
  };
  if (LISTS.has(rule.name)) {
    if (rule.symbols.length === 1) return wrap(([item]) => new List(item));
    // `prog` recurses to the right, which takes an Earley parser quadratic time.
    const symbols = rule.name === "prog" ? rule.symbols.toReversed() : rule.symbols;
    return wrap((data) => new List(data.at(-1), data[0] as List<unknown>), symbols);
  }
  switch (rule.name) {
    case "prod":
    case "completeexpression":
      return wrap((data, first) => Object.assign(original(data), { span: spanOf(first) }));
    case "expr_member":
      return wrap((data, first) => member(original(data), spanOf(first)));
    case "js":
      return wrap(([token], first): UserCode => {
        const { source, start, end } = spanOf(first);
        return { text: (token as Token).value, span: { source, start: start + 2, end: end - 2 } };
      });
    default:
      return rule;
  }
}

function member(node: object, span: Span): Member {
  const { subexpression } = node as { subexpression?: unknown };
  if (!Array.isArray(subexpression)) return { node: node as Member["node"], span };
  // This is `"text"i`, which nearley's parser has already spelt out.
  const [first = "null", ...others] = (subexpression[0] as { tokens: Member["node"][] }).tokens;
  const tokens = others.reduce(
    (list, node) => new List<Member>({ node, span }, list),
    new List<Member>({ node: first, span }),
  );
  return { node: { subexpression: new List<Side>({ span, tokens, postprocess: "join" }) }, span };
}

/** Keeps the tokens, limits the nesting, and gives each run of spaces and comments as one space. */
function recordingLexer(lexer: Lexer, tokens: Token[], source: SourceFile): Lexer {
  let depth = 0;
  let rule: string | undefined;
  return {
    reset: (text) => lexer.reset(text),
    save: () => ({}),
    formatError: () => "",
    next() {
      for (let token; (token = lexer.next() as Token | undefined);) {
        if (token.type === "comment") token = { ...token, type: "ws" };
        if (token.type === "ws" && tokens.at(-1)?.type === "ws") continue;
        if (token.type === "arrow") rule = tokens.slice(-2).find(({ type }) => type === "word")?.text ?? rule;
        if (token.type === ")" || token.type === "]") depth--;
        if (token.type === "(" || token.type === "[")
          enforce("nesting", ++depth, rule, { source, start: token.offset, end: token.offset });
        tokens.push(token);
        return token;
      }
      return undefined;
    },
  };
}

function unfinished(token: Token, at: Span): never {
  const wantsSide = token.type === "|" || token.type === "arrow";
  fail("syntax-error", `the rule is unfinished after ${quote(token.text)}`, {
    at,
    cure: wantsSide
      ? "add a right side; the empty one is written `null`"
      : "look for a missing `->` or an unclosed bracket",
  });
}

function unexpectedToken(tokens: readonly Token[], spanOf: (first: number, last: number) => Span): never {
  const words = tokens.flatMap((token, index) => (token.type === "ws" ? [] : [{ ...token, at: spanOf(index, index) }]));
  const [before, previous, last] = [words.at(-3), words.at(-2), words.at(-1)!];
  // An unfinished rule takes the name of the next one for a symbol, and fails only at its arrow.
  const open =
    last.type === "arrow" && previous?.type === "word" ? before : last.type.startsWith("@") ? previous : undefined;
  if (open && ["|", "arrow", "(", ","].includes(open.type)) unfinished(open, open.at);
  const cures: Record<string, string> = {
    arrow: "a rule starts with one name; is a bracket in the rule before it still open?",
    "|": "the empty right side is written `null`",
    js: "a postprocessor follows a right side; the empty one is written `null`",
  };
  fail("syntax-error", `unexpected ${quote(last.text)}`, { at: last.at, cure: cures[last.type] });
}

function unexpectedText(error: Error, source: SourceFile, from: number): never {
  if (error instanceof GrammarError) throw error;
  const gap = /(?:\s+|#.*)/y;
  let start = from;
  for (gap.lastIndex = from; gap.test(source.text);) start = gap.lastIndex;
  const at = { source, start, end: start + 1 };
  const rest = source.text.slice(start, start + 2);
  if (error instanceof SyntaxError) fail("syntax-error", error.message, { at });
  if (rest === "{%") fail("syntax-error", "this `{%` is never closed", { at, cure: "end the code with `%}`" });
  if (rest.startsWith('"'))
    fail("syntax-error", "this string is not closed on its line, or has an escape that JSON lacks", { at });
  const cures: [RegExp, string][] = [
    [/^['‘’“”„]/, 'nearley\'s strings have straight double quotes, as in "text"'],
    [/^(?:[→⟶⇒–]|::)/, "nearley's arrow is `->`"],
    [/^[εϵλ]/i, "nearley's empty right side is written `null`"],
    [/^\*/, "nearley's repeat is written `:*`"],
  ];
  const character = String.fromCodePoint(source.text.codePointAt(start) ?? 32);
  fail("syntax-error", `unexpected ${quote(character)}`, {
    at,
    cure: cures.find(([pattern]) => pattern.test(rest))?.[1],
  });
}
