/** Misspelt names in a grammar's code, which would show only when the parser runs. */
import type { AnyNode } from "acorn";
import { quote, warning, type Diagnostic } from "../../../grammar/diagnostic.js";
import type { Script } from "../../../grammar/grammar.js";
import { didYouMean } from "../../../grammar/names.js";
import type { Origin } from "../../../grammar/origin.js";
import { isName } from "../../../grammar/symbol.js";
import { isTypeOf, keyOf } from "../../../javascript/syntax.js";
import { lexerToken } from "../compiled.js";
import type { GrammarCode } from "./code.js";

export function findSlips(origins: readonly Origin[], script: Script, code: GrammarCode): Diagnostic[] {
  const blocks = script.blocks.map((block) => ("text" in block ? block.text : "")).join("\n");
  const lexer = script.lexer && "text" in script.lexer ? script.lexer.text : "";
  return [...unknownPostprocessors(origins, code, blocks), ...unknownTokens(origins, code, lexer)];
}

function unknownPostprocessors(origins: readonly Origin[], { scopes }: GrammarCode, blocks: string): Diagnostic[] {
  // Through these, code can define a name without declaring it.
  const mayDefineAny = scopes.references.some(({ name, node, variable }) => {
    const parent = scopes.parentOf(node)!;
    const isOnlyRead = isTypeOf(parent) || (parent.type === "MemberExpression" && !scopes.isWritten(parent));
    return !variable && /^(?:eval|global|globalThis|window|self)$/.test(name) && !isOnlyRead;
  });
  if (mayDefineAny) return [];
  const known = new Set(["id", ...scopes.top.keys()]);
  for (const { name, node } of scopes.references) if (scopes.isWritten(node)) known.add(name);
  for (const [, name] of blocks.matchAll(/\bdeclare\s+\w+\s+([\w$]+)/g)) known.add(name!);
  const reported = new Set<string>();
  return origins.flatMap(({ action }) => {
    if (!action?.code || !("text" in action.code)) return [];
    const { text, span } = action.code;
    const name = text.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").trim();
    if (
      !/^[a-z_$][\w$]*$/i.test(name) ||
      name === "null" ||
      known.has(name) ||
      name in globalThis ||
      reported.has(name)
    )
      return [];
    reported.add(name);
    const start = span ? span.start + text.indexOf(name) : 0;
    const nearest = didYouMean(name, known);
    return warning(
      "undefined-postprocessor",
      `nothing defines the postprocessor ${quote(name)}, so the parser will throw as it loads${nearest ? `; ${nearest}` : ""}`,
      {
        at: span && { ...span, start, end: start + name.length },
        cure:
          name === "nuller"
            ? 'add `@builtin "postprocessors.ne"`, which defines it'
            : "correct the name, or define it in a `@{% %}` block",
      },
    );
  });
}

function unknownTokens(origins: readonly Origin[], code: GrammarCode, lexer: string): Diagnostic[] {
  const types = typesOfLexer(lexer, code);
  if (!types) return [];
  const reported = new Set<string>();
  return origins.flatMap(({ symbols, symbolSpans }) =>
    symbols.flatMap((symbol, index) => {
      if (isName(symbol) || !("token" in symbol) || !symbol.matcher || !("text" in symbol.matcher)) return [];
      const { token, matcher } = symbol;
      if (
        matcher.text !== lexerToken(lexer, token) ||
        types.has(token) ||
        code.scopes.top.has(token) ||
        reported.has(token)
      )
        return [];
      reported.add(token);
      const nearest = didYouMean(token, types);
      return warning(
        "undefined-token",
        `the lexer has no token ${quote(token)}, so the rules that use it never match${nearest ? `; ${nearest}` : ""}`,
        {
          at: symbolSpans?.[index],
          cure: "correct the name, or add the token to the lexer",
        },
      );
    }),
  );
}

/** Every type of token that a lexer can give, if it is a call of moo whose rules are all in sight. */
function typesOfLexer(lexer: string, code: GrammarCode): Set<string> | undefined {
  const { scopes } = code;
  const [declaration, ...others] = scopes.top.get(lexer)?.declarations ?? [];
  const call = declaration?.type === "VariableDeclarator" && others.length === 0 ? declaration.init : undefined;
  // Code that gets hold of the lexer outside a postprocessor may replace its `next`.
  const firstPostprocessor = code.expressions.get("id")!.start;
  if (scopes.references.some(({ name, node }) => name === lexer && node.start < firstPostprocessor)) return undefined;

  const isMoo = (node: AnyNode): boolean => {
    const { start, end } = code.resolve(node);
    return /^(?:require\(\s*["']moo["']\s*\)|import\b.*["']moo["'];?)$/s.test(code.text.slice(start, end));
  };
  const mooCall = (node: AnyNode | null | undefined, method: string): AnyNode | undefined =>
    node?.type === "CallExpression" &&
    node.callee.type === "MemberExpression" &&
    keyOf(node.callee) === method &&
    isMoo(node.callee.object)
      ? node.arguments[0]
      : undefined;
  /** A constant that has one use cannot have been added to. */
  const valueOf = (node: AnyNode): AnyNode =>
    node.type === "Identifier" && scopes.references.filter(({ name }) => name === node.name).length === 1
      ? code.resolve(node)
      : node;
  const everyEntry = (node: AnyNode | undefined, isKnown: (key: string, value: AnyNode) => boolean): boolean => {
    const object = node && valueOf(node);
    if (object?.type !== "ObjectExpression") return false;
    return object.properties.every(
      (each) => each.type === "Property" && keyOf(each) !== undefined && isKnown(keyOf(each)!, each.value),
    );
  };

  const types = new Set<string>();
  const addKeywords = (node: AnyNode | undefined): boolean => everyEntry(node, (type) => Boolean(types.add(type)));
  const isPlainRule = (written: AnyNode | null): boolean => {
    const node = written && valueOf(written);
    if (node?.type === "Literal" || node?.type === "TemplateLiteral") return true;
    if (node?.type === "NewExpression") return node.callee.type === "Identifier" && node.callee.name === "RegExp";
    if (node?.type === "MemberExpression") return isMoo(node.object);
    if (node?.type === "ArrayExpression") return node.elements.every(isPlainRule);
    return everyEntry(node ?? undefined, (option, value) => {
      if (option === "type") return addKeywords(mooCall(value, "keywords"));
      return option !== "keywords" || addKeywords(value);
    });
  };
  const addRules = (node: AnyNode | undefined): boolean =>
    everyEntry(node, (type, rule) => Boolean(types.add(type)) && isPlainRule(rule));
  const isKnown =
    addRules(mooCall(call, "compile")) || everyEntry(mooCall(call, "states"), (_, rules) => addRules(rules));
  return isKnown ? types : undefined;
}
