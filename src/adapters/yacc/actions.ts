/**
 * Gives a changed Yacc rule the action of the rule that it came from, with `$n` renumbered, or warns that it cannot.
 *
 *     call : NAME args ';' { $$ = call($1, $2, $3); }    args : %empty { $$ = NULL; }
 *     call : NAME ';' { $$ = call($1, NULL, $2); }
 */
import { quote, warning } from "../../grammar/diagnostic.js";
import type { Rule } from "../../grammar/grammar.js";
import type { Origin, Part } from "../../grammar/origin.js";
import { isLarge, type Term } from "../../grammar/recipe.js";
import { spanText, type Span } from "../../grammar/span.js";
import type { DecorateContext } from "../../notation/writing/in-place/editing.js";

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

export function withActions(rule: Rule, texts: readonly string[], { grammar, empty, report }: DecorateContext): string {
  const bare = texts.join(" ") || empty;
  const lose = (what: string, at: Span | undefined): void => {
    const message = `in ${quote(`${rule.name}: ${texts.join(" ") || "%empty"}`)}, ${what}`;
    report(warning("actions-dropped", message, { at, cure: "write the code for that rule in the output yourself" }));
  };
  const value = valueOf(rule.recipe.term, [...rule.symbols.keys()]);
  if (typeof value === "number") return bare;
  const kept = value?.children.filter((child) => typeof child === "number") ?? [];
  const { origin, children = [] } = value ?? (rule as { origin: Origin; children?: never });
  const parts = (origin.parts ?? []).filter(
    ({ kind, span }) =>
      kind !== "empty" && (kind !== "symbol" || origin.symbolSpans!.some((each) => each!.start === span.start)),
  );
  if (!value || kept.length !== texts.length || kept.some((child, at) => child !== at)) {
    const hasCode = grammar.source.origins.some((each) =>
      each.parts?.some(({ kind }) => kind === "action" || kind === "other"),
    );
    if (hasCode) lose("the rules are cut or joined, so their actions and `%prec` are left out", rule.origin.span);
    return bare;
  }

  // An action in the middle of a rule has a number, as a symbol has.
  const numbered = parts.filter(({ kind }) => kind !== "other");
  const values = new Map(numbered.filter(({ kind }) => kind === "symbol").map((part, at) => [part, children[at]]));
  const gone = numbered.filter((part) => values.has(part) && typeof values.get(part) !== "number");
  const left = numbered.filter((part) => !gone.includes(part));
  for (const part of gone) {
    if (constantOf(values.get(part)) === undefined)
      lose(`the action that made ${quote(spanText(part.span))} empty does not run`, part.span);
  }
  let isExact = true;
  const renumber = (code: string): string =>
    code.replace(USE, (found, mark?: string, tag: string = "", digits?: string, name?: string, at = 0) => {
      const part = digits
        ? numbered[Number(digits) - 1]
        : name
          ? gone.find(({ span }) => spanText(span).split(/\W+/).includes(name))
          : undefined;
      // The location of a rule is made from those of its first and last symbols.
      if (found === "@$" && (gone.includes(numbered[0]!) || gone.includes([...values.keys()].at(-1)!))) isExact = false;
      if (!part) return found;
      if (!gone.includes(part)) return `${mark}${tag}${left.indexOf(part) + 1}`;
      // A constant can stand for a variable only where that is merely passed on or assigned.
      const isPassed =
        /(?:[\w)]\s*\(|,|[^=!<>+*/%&|^-]=)\s*$/.test(code.slice(0, at)) &&
        /^\s*[),;]/.test(code.slice(at + found.length));
      const constant = mark === "$" && digits && !tag && isPassed && constantOf(values.get(part));
      if (!constant) isExact = false;
      return constant || found;
    });
  const print = (part: Part): string => {
    if (part.kind !== "symbol") return part.kind === "action" ? renumber(spanText(part.span)) : spanText(part.span);
    return texts[values.get(part) as number]! + (/\s*\[[\w.\s-]+\]$/.exec(spanText(part.span))?.[0] ?? "");
  };
  let printed = parts.filter((part) => !gone.includes(part)).map((part) => ({ part, text: print(part) }));
  if (!isExact) {
    lose(
      "the action is left out, because it uses the value or the place of a symbol that is gone",
      actionsOf(origin)[0]!.span,
    );
    printed = printed.filter(({ part }) => part.kind !== "action");
  }
  // Without an action, a rule has the value of its first symbol.
  const first =
    numbered.at(-1)?.kind !== "action" && gone.includes(numbered[0]!) && constantOf(values.get(numbered[0]!));
  return (
    [
      texts.length === 0 && !empty.startsWith("/") ? empty : "",
      ...printed.map(({ text }) => text),
      first ? `{ $$ = ${first}; }` : "",
    ]
      .filter(Boolean)
      .join(" ") || empty
  );
}

/** The first action that reaches into the rule around its own, as `$0` does. */
export function findOuterUse(origins: readonly Origin[]): Span | undefined {
  const reachesOut = ({ span }: Part): boolean =>
    [...spanText(span).matchAll(USE)].some(([, , , digits]) => Number(digits) <= 0);
  return origins.flatMap(actionsOf).find(reachesOut)?.span;
}
