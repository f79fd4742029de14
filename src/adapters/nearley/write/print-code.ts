/** The code of a grammar's rules as text: what the `js`, `nearley` and AST outputs share. */
import { fail, quote } from "../../../grammar/diagnostic.js";
import { allRules, type Grammar, type Rule } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { isName, type Code, type GrammarSymbol, type Terminal } from "../../../grammar/symbol.js";
import type { Fragment, UserCode } from "../../../javascript/draft.js";
import { literal, regexLiteral } from "../../../javascript/literal.js";
import { Planner, type Plan } from "../../../recipes/plan.js";
import { languageOf } from "../preprocessors.js";
import { BUILTINS, shortcut } from "./builtins.js";
import { directOrigin, givesChildren } from "./direct.js";
import { printPostprocessor, printShared, type PlanContext } from "./print-plan.js";

export class CodePrinter {
  /** Starts every name that is made here, and occurs nowhere in the user's code. */
  readonly prefix: string;
  readonly blocks: readonly UserCode[];
  readonly lexer: UserCode | undefined;
  private readonly isTyped: boolean;
  private readonly userText: string;
  private readonly hasStockId: boolean;
  private readonly postprocessors = new Map<Rule, Fragment[]>();
  /** The constants before the rules, by what each holds: the user's actions first, and then our own. */
  private readonly actions = new Map<unknown, { name: string; code: UserCode }>();
  private readonly constants = new Map<string, { name: string; value: Fragment[] }>();
  private readonly shared: string[];

  /** The grammar must be prepared. If it `standsApart`, the user's code is all in the prelude, and ours has no types. */
  constructor(grammar: Grammar, standsApart = false) {
    const { script, origins } = grammar.source;
    this.isTyped = languageOf(script) === "typescript" && !standsApart;
    this.blocks = script?.blocks.map((block) => textOf(block, "a block")) ?? [];
    this.lexer = script?.lexer && textOf(script.lexer, "the lexer");
    const codes = origins.flatMap((origin) => (origin.action?.code ? [codeOf(origin)] : []));
    this.userText = [...this.blocks, ...codes].map(({ text }) => text).join("\n");
    this.hasStockId = !this.blocks.some(({ text }) => /\bid\b/.test(text));
    this.prefix = "dn_";
    for (let count = 2; this.userText.includes(this.prefix); count++) this.prefix = `dn${count}_`;

    // An expression that may have an effect is evaluated once, and in the source's order, even if its rule is gone.
    for (const origin of origins) if (origin.action?.code && !origin.action.isPlain) this.actionConstant(origin);

    const planner = new Planner(shortcut);
    const plans = new Map(allRules(grammar).map((rule) => [rule, planner.plan(rule.recipe)]));
    const context: PlanContext = {
      prefix: this.prefix,
      any: this.isTyped ? ": any" : "",
      origins: planner.origins,
      actionName: (origin) => this.callable(origin),
    };
    const direct = new Map<Rule, Origin>();
    for (const [rule, plan] of plans) {
      const origin = directOrigin(plan, rule, planner.origins);
      if (origin) direct.set(rule, origin);
      else if (!givesChildren(plan, rule)) this.postprocessors.set(rule, [this.wrapper(plan, rule, context)]);
    }
    this.shared = printShared(planner.shared, context);
    const uses = new Map<unknown, number>();
    for (const origin of direct.values()) uses.set(keyOf(origin), (uses.get(keyOf(origin)) ?? 0) + 1);
    for (const [rule, origin] of direct) {
      const staysInPlace =
        !standsApart && origin.action?.code && !this.actions.has(keyOf(origin)) && uses.get(keyOf(origin)) === 1;
      this.postprocessors.set(rule, staysInPlace ? closed(codeOf(origin)) : [this.actionConstant(origin)]);
    }
  }

  postprocessor(rule: Rule): Fragment[] | undefined {
    return this.postprocessors.get(rule);
  }

  /** An expression for a symbol. */
  symbol(symbol: GrammarSymbol): string {
    if (isName(symbol)) return literal(symbol);
    if ("literal" in symbol) return `{ literal: ${literal(symbol.literal)} }`;
    return "pattern" in symbol ? regexLiteral(symbol.pattern, symbol.flags) : this.variable(symbol);
  }

  /** The name of a constant that holds a terminal. */
  variable(terminal: Terminal): string {
    if (!("token" in terminal)) return this.constant("terminal", [this.symbol(terminal)]);
    const { token, matcher } = terminal;
    if (!matcher) {
      const make = this.constant("token", [
        `(type${this.any}) => ({ type, test: (item${this.any}) => item === type || (item != null && item.type === type) })`,
      ]);
      return this.constant("terminal", [`${make}(${literal(token)})`]);
    }
    const isData = "value" in matcher && Object.keys(matcher.value as object).join() === "type";
    return this.constant("terminal", [isData ? literal(matcher.value) : textOf(matcher, `the token ${quote(token)}`)]);
  }

  /** The declarations that stand between the user's blocks and the rules. Ask for them last. */
  prelude(): Fragment[] {
    // nearley's TypeScript output gives a postprocessor this type, from which its parameters take theirs.
    const type = this.isTyped ? ": (d: any[], loc?: any, reject?: any) => any" : "";
    // Parsers take quadratic time over many thousands of `const` declarations.
    const declare = this.actions.size + this.constants.size > 1000 ? "var" : "const";
    return [
      ...[...this.actions.values()].flatMap(({ name, code }) => [
        `${declare} ${name}${type} = `,
        ...closed(code),
        ";\n",
      ]),
      ...[...this.constants.values()].flatMap(({ name, value }) => [
        `${declare} ${name}${this.any} = `,
        ...value,
        ";\n",
      ]),
      ...this.shared.map((declaration) => `${declaration}\n`),
    ];
  }

  private get any(): string {
    return this.isTyped ? ": any" : "";
  }

  private wrapper(plan: Plan, rule: Rule, context: PlanContext): string {
    const isFirst = plan.steps.length === 0 && plan.result.kind === "input" && plan.result.index === 0;
    return isFirst && this.hasStockId ? "id" : printPostprocessor(plan, rule.symbols.length, context);
  }

  private constant(kind: string, value: Fragment[]): string {
    const key = value.map((fragment) => (typeof fragment === "string" ? fragment : fragment.text)).join("");
    const isNumbered = kind === "terminal" || kind === "bound";
    if (!this.constants.has(key))
      this.constants.set(key, { name: this.prefix + kind + (isNumbered ? this.constants.size : ""), value });
    return this.constants.get(key)!.name;
  }

  private actionConstant(origin: Origin): string {
    const { code, builtin } = origin.action!;
    if (!code) return this.constant(builtin!, [`(d${this.any}) => ${BUILTINS[builtin!].text}`]);
    const key = keyOf(origin);
    if (!this.actions.has(key))
      this.actions.set(key, { name: `${this.prefix}action${this.actions.size + 1}`, code: codeOf(origin) });
    return this.actions.get(key)!.name;
  }

  /** An action that is called from another rule still has the source's rule as its `this`, and may be missing. */
  private callable(origin: Origin): string {
    const action = this.actionConstant(origin);
    if (!origin.action?.seesRule) return action;
    const { any } = this;
    const bind = this.constant("bind", [
      `(postprocess${any}, name${any}, symbols${this.isTyped ? "?" : ""}${any}) => postprocess ? postprocess.bind({ name, symbols, postprocess }) : (d${any}) => d`,
    ]);
    // The symbols would double the size of the output, so they are only there for code that mentions them.
    const symbols = this.userText.includes("symbols")
      ? `, [${origin.symbols.map((symbol) => this.symbol(symbol)).join(", ")}]`
      : "";
    return this.constant("bound", [`${bind}(${action}, ${literal(origin.name)}${symbols})`]);
  }
}

function textOf(code: Code, what: string): UserCode {
  if ("text" in code) return code;
  return fail("code-is-loaded", `${what} was given as a value, and cannot be written as text`, {
    cure: "read the grammar from its .ne file, or use toNearley",
  });
}

function codeOf(origin: Origin): UserCode {
  return textOf(origin.action!.code!, `the postprocessor of ${quote(origin.name)}`);
}

/** Rules share a constant if their actions are one function. A macro's call of a function is made for each use. */
function keyOf(origin: Origin): unknown {
  const { code, isPlain } = origin.action!;
  if (!code || !isPlain) return origin;
  return "text" in code && /^\s*[\w$]+\s*$/.test(code.text) ? code.text.trim() : code;
}

/** An expression without the spaces around it, after which more can follow even if it ends in a line comment. */
function closed({ text, span }: UserCode): Fragment[] {
  const skipped = text.length - text.trimStart().length;
  const code = { text: text.trim(), span: span && { ...span, start: Math.min(span.start + skipped, span.end) } };
  return /\/\/.*$/.test(code.text) ? [code, "\n"] : [code];
}
