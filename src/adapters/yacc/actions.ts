/**
 * Gives a changed Yacc rule the action of the rule that it came from, with `$n` renumbered, or warns that it cannot.
 *
 *     call : NAME args ';' { $$ = call($1, $2, $3); }    args : %empty { $$ = NULL; }
 *     call : NAME ';' { YYSTYPE yyempty2 = NULL; $$ = call($1, yyempty2, $2); }
 */
import type { KnownCode } from "../../grammar/codes.js";
import { quote, warning } from "../../grammar/diagnostic.js";
import type { Rule, Source } from "../../grammar/grammar.js";
import type { Origin, Part } from "../../grammar/origin.js";
import { isLarge, type Term } from "../../grammar/recipe.js";
import { spanText, type Span } from "../../grammar/span.js";
import type { DecorateContext } from "../../notation/writing/in-place/editing.js";
import { variableFor } from "./types.js";

/** What a recipe computes: a child of the rule, by its index, or a rule of the source with its own children. */
type Value = number | Applied | undefined;
interface Applied {
  readonly origin: Origin;
  readonly children: readonly Value[];
}

/** A comment or a string of C, or else a use of a value or a location, by number or by name. */
const USE = /\/\*[^]*?\*\/|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|([$@])(<[^>]*>)?(?:(-?\d+)|\[?([a-z_$][\w]*))/gi;
const CONSTANT = /^\{\s*\$\$\s*=\s*(-?\d+(?:\.\d+)?|NULL|nullptr|true|false|'[^'\\]')\s*;\s*\}$/;

function valueOf(term: Term, children: readonly Value[]): Value {
  if (term.kind === "source") return { origin: term.origin, children };
  if (term.kind === "child") return children[term.index];
  if (term.kind !== "use" || isLarge(term.recipe)) return undefined;
  return valueOf(
    term.recipe.term,
    term.children.map((each) => valueOf(each, children)),
  );
}

const actionsOf = ({ parts = [] }: Origin): Part[] => parts.filter(({ kind }) => kind === "action");

/** The constant that an empty match has as its value, or "" if it runs no code. Any other code gives nothing. */
function constantOf(value: Value): string | undefined {
  if (typeof value !== "object") return undefined;
  const [inner, actions] = [value.children.map(constantOf), actionsOf(value.origin)];
  if (inner.includes(undefined) || actions.length > 1) return undefined;
  return actions.length === 0 ? (inner[0] ?? "") : CONSTANT.exec(spanText(actions[0]!.span))?.[1];
}

const hasPrecedence = (value: Value): boolean =>
  typeof value === "object" &&
  (Boolean(value.origin.parts?.some(({ kind }) => kind === "other")) || value.children.some(hasPrecedence));

/** Each symbol of a source rule, with what has become of it. */
type Values = ReadonlyMap<Part, Value>;
const isGone = (part: Part | undefined, values: Values): boolean =>
  values.has(part!) && typeof values.get(part!) !== "number";
const wordsIn = ({ span }: Part): string[] => spanText(span).split(/\W+/);

export function withActions(rule: Rule, texts: readonly string[], { grammar, empty, report }: DecorateContext): string {
  const bare = texts.join(" ") || empty;
  const warn = (code: KnownCode, what: string, at: Span | undefined): void => {
    const message = `in ${quote(`${rule.name}: ${texts.join(" ") || "%empty"}`)}, ${what}`;
    report(warning(code, message, { at, cure: "check that rule in the output, and mend it there" }));
  };
  const value = valueOf(rule.recipe.term, [...rule.symbols.keys()]);
  if (typeof value === "number") return bare;
  const kept = value?.children.filter((child) => typeof child === "number") ?? [];
  if (!value || kept.length !== texts.length || kept.some((child, at) => child !== at)) {
    const hasCode = grammar.source.origins.some(({ parts }) =>
      parts?.some(({ kind }) => kind === "action" || kind === "other"),
    );
    if (hasCode)
      warn("actions-dropped", "rules are cut or joined, so their actions and `%prec` are left out", rule.origin.span);
    return bare;
  }

  const { origin, children } = value;
  // A word such as `ε` is no symbol.
  const isSymbol = ({ span }: Part): boolean => origin.symbolSpans!.some((each) => each!.start === span.start);
  const parts = origin.parts!.filter((part) => part.kind !== "empty" && (part.kind !== "symbol" || isSymbol(part)));
  const values: Values = new Map(parts.filter(({ kind }) => kind === "symbol").map((part, at) => [part, children[at]]));
  // An action in the middle of a rule has a number, as a symbol has.
  const numbered = parts.filter(({ kind }) => kind !== "other");
  const gone = numbered.filter((part) => isGone(part, values));
  for (const part of gone) {
    const emptyRule = `the rule that made ${quote(spanText(part.span))} empty`;
    if (constantOf(values.get(part)) === undefined)
      warn("actions-dropped", `the action of ${emptyRule} does not run`, part.span);
    if (hasPrecedence(values.get(part)))
      warn("precedence-dropped", `the precedence of ${emptyRule} is lost, so Bison may find conflicts`, part.span);
  }
  const middle = numbered.slice(0, -1).find(({ kind }) => kind === "action");
  if (middle && gone.length > 0) {
    warn(
      "target-refuses",
      "the action in the middle is a copy, and where Bison cannot tell the copies apart, its parser refuses valid text",
      middle.span,
    );
  }

  const actions = new Map(
    actionsOf(origin).map((part) => [part, renumber(spanText(part.span), numbered, values, grammar.source)]),
  );
  const usesName = (name: string): boolean =>
    [...actions.values()].some((code) => [...(code ?? "").matchAll(USE)].some((use) => use[4] === name));
  if ([...actions.values()].includes(undefined) || (rule.name !== origin.name && usesName(origin.name))) {
    warn(
      "actions-dropped",
      "the action is left out, because it uses a symbol that is gone",
      actionsOf(origin)[0]!.span,
    );
    actions.clear();
  }
  const print = (part: Part): string => {
    const [written, child] = [spanText(part.span), values.get(part)];
    if (part.kind !== "symbol") return part.kind === "action" ? (actions.get(part) ?? "") : written;
    if (typeof child !== "number") return "";
    // An action may know the symbol by a name of its own, or by the name that it had.
    const alias =
      /\s*\[[\w.\s-]+\]$/.exec(written)?.[0] ?? (written !== texts[child] && usesName(written) ? `[${written}]` : "");
    return texts[child]! + alias;
  };
  // Without an action, a rule has the value of its first symbol.
  const first =
    numbered.at(-1)?.kind !== "action" && isGone(numbered[0], values) && constantOf(values.get(numbered[0]!));
  const marker = texts.length === 0 && !empty.startsWith("/") ? empty : "";
  return [marker, ...parts.map(print), first && `{ $$ = ${first}; }`].filter(Boolean).join(" ") || empty;
}

/** An action with its numbers made to fit the symbols that are left, unless it needs more than a constant of the others. */
function renumber(code: string, numbered: readonly Part[], values: Values, source: Source): string | undefined {
  const left = numbered.filter((part) => !isGone(part, values));
  const declarations = new Set<string>();
  let isExact = true;
  const text = code.replace(USE, (found, mark?: string, tag: string = "", digits?: string, name?: string) => {
    // The place of a rule is made from those of its first and last symbols.
    if (found === "@$" && (isGone(numbered[0], values) || isGone([...values.keys()].at(-1), values))) isExact = false;
    const part = digits
      ? numbered[Number(digits) - 1]
      : numbered.find((each) => isGone(each, values) && wordsIn(each).includes(name!));
    if (!part) return found;
    if (!isGone(part, values)) return `${mark}${tag}${left.indexOf(part) + 1}`;
    const constant = mark === "$" && digits && !tag && constantOf(values.get(part));
    const [declaration, variable] =
      (constant && variableFor(source, (values.get(part) as Applied).origin.name, `yyempty${digits}`, constant)) || [];
    if (declaration) declarations.add(` ${declaration}`);
    else isExact = false;
    return variable ?? found;
  });
  return isExact ? text.replace("{", () => `{${[...declarations].join("")}`) : undefined;
}

/** The first action that reaches into the rule around its own, as `$0` does. */
export function findOuterUse(origins: readonly Origin[]): Span | undefined {
  const reachesOut = ({ span }: Part): boolean =>
    [...spanText(span).matchAll(USE)].some(([, , , digits]) => Number(digits) <= 0);
  return origins.flatMap(actionsOf).find(reachesOut)?.span;
}
