/** Makes a loaded nearley grammar. Nothing is evaluated: the postprocessors run plans. */
import { fail } from "../../../grammar/diagnostic.js";
import { allRules, requireGrammar, type Grammar, type Rule } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { isName, type Code, type GrammarSymbol } from "../../../grammar/symbol.js";
import { Planner } from "../../../recipes/plan.js";
import { Program, type Apply } from "../../../recipes/run.js";
import type { CompiledGrammar, CompiledRule } from "../compiled.js";
import { BUILTINS, shortcut } from "./builtins.js";
import { directOrigin, givesChildren } from "./direct.js";
import { prepareToRun } from "./prepare.js";

/** Gives `{ Lexer, ParserRules, ParserStart }`. It throws if the grammar has code that was read as text. */
export function toNearley<Lexer = undefined>(source: Grammar): CompiledGrammar<Lexer> {
  requireGrammar(source);
  const { script, origins } = source.source;
  for (const code of [...(script?.blocks ?? []), ...origins.map(({ action }) => action?.code)]) if (code) valueOf(code);
  const Lexer = (script?.lexer && valueOf(script.lexer)) as Lexer | undefined;

  const grammar = prepareToRun(source);
  const planner = new Planner(shortcut);
  const planned = allRules(grammar).map((rule) => ({ rule, plan: planner.plan(rule.recipe) }));
  const program = new Program(planner.origins.map(boundAction), planner.shared);
  const ParserRules = planned.map(({ rule, plan }): CompiledRule => {
    if (givesChildren(plan, rule)) return shapeOf(rule);
    const direct = directOrigin(plan, rule, planner.origins);
    const postprocess: Apply = direct ? actionOf(direct) : program.link(plan, rule.symbols.length);
    return { ...shapeOf(rule), postprocess };
  });
  return { Lexer, ParserRules, ParserStart: grammar.start };
}

function valueOf(code: Code): unknown {
  if ("value" in code) return code.value;
  return fail("code-is-text", "this code was read as text, and denull never evaluates a grammar's code", {
    at: code.span,
    cure: 'import the file through the plugin, write it as "js", or pass a loaded grammar to fromNearley',
  });
}

function actionOf({ action }: Origin): Apply {
  return action?.code ? (valueOf(action.code) as Apply) : BUILTINS[action!.builtin!].run;
}

/** An action that is called from another rule still has the source's rule as its `this`. */
function boundAction(origin: Origin): Apply {
  const postprocess = actionOf(origin);
  return origin.action?.seesRule ? postprocess.bind({ ...shapeOf(origin), postprocess }) : postprocess;
}

function shapeOf({ name, symbols }: Rule | Origin): CompiledRule {
  return { name: asKey(name), symbols: symbols.map(symbolValue) };
}

/** nearley looks names up in objects at every step, which is quicker with the engine's own copy of a key. */
const asKey = (name: string): string => Object.keys({ [name]: true })[0]!;

function symbolValue(symbol: GrammarSymbol): unknown {
  if (isName(symbol)) return asKey(symbol);
  if (symbol.matcher) return valueOf(symbol.matcher);
  if ("literal" in symbol) return { literal: symbol.literal };
  if ("pattern" in symbol) return new RegExp(symbol.pattern, symbol.flags);
  const type = symbol.token;
  return {
    type,
    test: (item: { type?: unknown } | string | undefined) =>
      item === type || (item as { type?: unknown })?.type === type,
  };
}
