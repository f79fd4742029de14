/** Makes a grammar from nearley's rules, whether their code is loaded or still text. */
import { isOneCharacter } from "../../../grammar/charset.js";
import { fail, quote } from "../../../grammar/diagnostic.js";
import { createGrammar, freeze, type Grammar, type Script } from "../../../grammar/grammar.js";
import { Namer } from "../../../grammar/names.js";
import type { Action, Builtin, Origin } from "../../../grammar/origin.js";
import type { Span } from "../../../grammar/span.js";
import type { Code, GrammarSymbol, Terminal } from "../../../grammar/symbol.js";
import { isHelperName, type CompiledGrammar, type NearleyAst } from "../compiled.js";
import { isTypeScript } from "../preprocessors.js";
import { ActionReader } from "./actions.js";
import type { PlacedRule } from "./compile.js";

const BUILTINS = new Map<unknown, Builtin>([
  ["id", "first"],
  ["nuller", "null"],
  ["joiner", "join"],
  ["arrpush", "append"],
]);

/** Makes a grammar from a loaded nearley grammar, or from the AST that nearley's `compile()` gives. */
export function fromNearley(compiled: CompiledGrammar | NearleyAst): Grammar {
  if (isAst(compiled)) {
    const { lexer, preprocessor } = compiled.config;
    const script: Script = {
      blocks: compiled.body.map((text) => ({ text })),
      lexer: lexer ? { text: lexer } : undefined,
      preprocessor: preprocessor ? { name: preprocessor } : undefined,
    };
    return freeze(importRules(compiled.rules, compiled.start, script, "text"));
  }
  if (!Array.isArray((compiled as Partial<CompiledGrammar> | undefined)?.ParserRules)) {
    fail(
      "invalid-nearley",
      "expected a compiled nearley grammar, with ParserRules and ParserStart, or the result of nearley's compile()",
    );
  }
  const script: Script = { blocks: [], lexer: compiled.Lexer ? { value: compiled.Lexer } : undefined };
  return freeze(importRules(compiled.ParserRules, compiled.ParserStart, script, "loaded"));
}

export function isAst(compiled: CompiledGrammar | NearleyAst): compiled is NearleyAst {
  const { rules, body, config } = (compiled ?? {}) as Partial<NearleyAst>;
  return Array.isArray(rules) && Array.isArray(body) && typeof config === "object";
}

export function importRules(
  rules: readonly PlacedRule[],
  start: string | undefined,
  script: Script,
  state: "text" | "loaded",
): Grammar {
  rules.forEach((rule: Partial<PlacedRule> | undefined, index) => {
    if (typeof rule?.name !== "string" || !Array.isArray(rule.symbols))
      fail("invalid-nearley", `rule ${index} needs a name and symbols`);
  });
  const actions = new ActionReader(
    script.blocks.map((block) => ("text" in block ? block.text : "")).join("\n"),
    isTypeScript(script),
  );
  const symbolOf = symbolReader(rules, state);
  const actionOf = ({ name, postprocess }: PlacedRule): Action | undefined => {
    if (!postprocess) return undefined;
    const { builtin, text } = postprocess as { builtin?: string; text?: string };
    let code: Code;
    if (typeof postprocess === "function")
      code = state === "loaded" ? { value: postprocess } : { text: String(postprocess) };
    else if (state === "loaded")
      return fail("invalid-nearley", `the postprocessor of ${quote(name)} is not a function`);
    else if (builtin === "id" && actions.hasOwnId) code = { text: "id" };
    else if (BUILTINS.has(builtin)) return { builtin: BUILTINS.get(builtin) };
    else if (text === "") return undefined;
    else code = text === undefined ? { text: String(postprocess) } : (postprocess as Code);
    return actions.read(code, isHelperName(name));
  };
  const origins = rules.map((rule): Origin => {
    const { name, span, nameSpan, symbolSpans } = rule;
    const symbols = rule.symbols.map((symbol, index) => symbolOf(symbol, name, symbolSpans?.[index]));
    return { name, symbols, action: actionOf(rule), span, nameSpan, symbolSpans };
  });
  const names = origins.map(({ name }) => name);
  return createGrammar(origins, {
    start: start || names.find((name) => !isHelperName(name)),
    anonymous: new Set(names.filter(isHelperName)),
    script,
  });
}

interface Matcher {
  readonly literal?: unknown;
  readonly type?: unknown;
  readonly test?: unknown;
  readonly token?: unknown;
}

/** nearley tries a symbol's `test`, then its `type`, then its `literal`. */
function symbolReader(
  rules: readonly PlacedRule[],
  state: "text" | "loaded",
): (symbol: unknown, rule: string, span?: Span) => GrammarSymbol {
  const typeOf = (symbol: Matcher | null): string[] =>
    typeof symbol?.type === "string" && !symbol.test ? [symbol.type] : [];
  const namer = new Namer(rules.flatMap((rule) => (rule.symbols as Matcher[]).flatMap(typeOf)));
  const opaque = new Map<unknown, Terminal>();
  return (symbol, rule, span) => {
    if (typeof symbol === "string") return symbol;
    if ((typeof symbol !== "object" && typeof symbol !== "function") || symbol === null) {
      return fail("invalid-nearley", `a symbol of ${quote(rule)} is neither a name nor a terminal`);
    }
    const { literal, type, test, token } = symbol as Matcher;
    const loaded = state === "loaded" && { matcher: { value: symbol } };
    if (symbol instanceof RegExp) {
      const pattern = {
        pattern: symbol.source.replace(/^\^(.+)\$$/, "$1"),
        ...(symbol.flags && { flags: symbol.flags }),
      };
      if (isOneCharacter(pattern)) return { ...pattern, ...loaded };
    } else if (state === "text" && typeof token === "string") {
      return { token: /^\(.*\.has\("(.*?)"\)/.exec(token)?.[1] ?? token, matcher: { text: token, span } };
    } else if (!test && type && typeof type === "string") {
      return { token: type, matcher: loaded ? loaded.matcher : { text: JSON.stringify(symbol) } };
    } else if (!test && !type && literal && typeof literal === "string") {
      return { literal, ...loaded };
    }
    if (!opaque.has(symbol)) {
      const name = namer.fresh(symbol instanceof RegExp ? String(symbol) : typeof type === "string" ? type : "token");
      const text = (): string => (symbol instanceof RegExp ? String(symbol) : JSON.stringify(symbol));
      opaque.set(symbol, { token: name, matcher: loaded ? loaded.matcher : { text: text() } });
    }
    return opaque.get(symbol)!;
  };
}
