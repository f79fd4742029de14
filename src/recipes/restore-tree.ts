/** Maps a parse tree of a transformed grammar back to the grammar that the user wrote. */
import { fail, quote } from "../grammar/diagnostic.js";
import { addTo, allRules, requireGrammar, type Grammar } from "../grammar/grammar.js";
import { isName, matches, plainSymbol, showRule, type GrammarSymbol } from "../grammar/symbol.js";
import { Planner, type Plan } from "./plan.js";
import { Program, type Apply } from "./run.js";

/** A parse tree: one node for each rule that was applied. */
export interface Tree {
  /** The name on the rule's left side. */
  name: string;
  /** One child for each symbol of the right side. A terminal's child is the matched text, or the token's name. */
  children: (Tree | string)[];
}

/** What the plugin exports beside the JSON form, for `restoreTree`. Its members are internal: do not store it. */
export interface Recipes {
  /** Tells recipes from a grammar. */
  readonly kind: "recipes";
  /** The rules of the transformed grammar, each with the plan that rebuilds its part of the source's tree. */
  readonly rules: readonly PlannedRule[];
  /** The name of each origin that the plans apply. */
  readonly names: readonly string[];
  /** The plans that other plans call by index. */
  readonly shared: readonly Plan[];
}

interface PlannedRule {
  readonly name: string;
  readonly symbols: readonly GrammarSymbol[];
  readonly plan: Plan;
}

export function recipesOf(grammar: Grammar): Recipes {
  const planner = new Planner();
  const rules = allRules(grammar).map(({ name, symbols, recipe }) => {
    return { name, symbols: symbols.map(plainSymbol), plan: planner.plan(recipe) };
  });
  return { kind: "recipes", rules, names: planner.origins.map(({ name }) => name), shared: planner.shared };
}

/** The rules that could have made a node, looked up by `shapeOf` the node. */
type Restorer = ReadonlyMap<string, readonly { symbols: readonly GrammarSymbol[]; restore: Apply }[]>;

const restorers = new WeakMap<Grammar | Recipes, Restorer>();
/** Passed as `reject`. Building a tree never rejects, so no value equals it. */
const NEVER = Symbol();

function restorerOf(transformed: Grammar | Recipes): Restorer {
  if (restorers.has(transformed)) return restorers.get(transformed)!;
  const isRecipes = (value: Grammar | Recipes): value is Recipes => (value as Recipes | undefined)?.kind === "recipes";
  if (!isRecipes(transformed)) requireGrammar(transformed);
  const { rules, names, shared } = isRecipes(transformed) ? transformed : recipesOf(transformed);
  const program = new Program((index) => (children) => ({ name: names[index], children }), shared);
  const restorer = new Map<string, { symbols: readonly GrammarSymbol[]; restore: Apply }[]>();
  for (const { name, symbols, plan } of rules) {
    const childNames = symbols.map((symbol) => (isName(symbol) ? symbol : null));
    addTo(restorer, shapeOf(name, childNames), { symbols, restore: program.link(plan, symbols.length) });
  }
  restorers.set(transformed, restorer);
  return restorer;
}

const shapeOf = (name: string, children: readonly (string | null)[]): string => JSON.stringify([name, ...children]);

/**
 * Turns a parse tree of a transformed grammar into the tree of the same parse in the source grammar. `transformed` is
 * the grammar that the parser used, or the `recipes` that the plugin exports with it. Throws a `GrammarError` if the
 * tree does not fit that grammar.
 */
export function restoreTree(transformed: Grammar | Recipes, tree: Tree): Tree {
  const restorer = restorerOf(transformed);
  const path: { node: Tree; values: unknown[] }[] = [];
  const open = new Set<unknown>();
  const refuse = (problem: string): never => {
    const steps = path.slice(0, -1).map(({ values }) => `.children[${values.length}]`);
    if (steps.length > 12) steps.splice(6, steps.length - 12, ` … `);
    return fail("invalid-tree", `the tree does not fit the grammar at tree${steps.join("")}: ${problem}`, {
      cure: "pass the grammar that the parser used, and a tree of { name, children } whose leaves are strings",
    });
  };
  const enter = (node: Tree): void => {
    path.push({ node, values: [] });
    if (typeof node?.name !== "string" || !Array.isArray(node.children)) refuse("it is not a node");
    if (open.has(node)) refuse("it contains itself");
    open.add(node);
  };

  enter(tree);
  for (;;) {
    const { node, values } = path.at(-1)!;
    if (values.length < node.children.length) {
      const next = node.children[values.length]!;
      if (typeof next === "string") values.push(next);
      else enter(next);
      continue;
    }
    const restore = ruleFor(restorer, node) ?? refuse(`there is no rule ${quote(showNode(node))}`);
    const value = restore(values, 0, NEVER);
    if (path.length === 1)
      return isTree(value) ? value : refuse(`${quote(node.name)} is a helper, so it cannot be the root of a tree`);
    open.delete(path.pop()!.node);
    path.at(-1)!.values.push(value);
  }
}

const isTree = (value: unknown): value is Tree => typeof (value as Partial<Tree>).name === "string";

function showNode({ name, children }: Tree): string {
  const symbols = children.map((child) => (typeof child === "string" ? { literal: child } : child.name));
  return showRule({ name, symbols });
}

function ruleFor(rules: Restorer, { name, children }: Tree): Apply | undefined {
  const childNames = children.map((child) => (typeof child === "string" ? null : child.name));
  return rules
    .get(shapeOf(name, childNames))
    ?.find(({ symbols }) => symbols.every((symbol, at) => isName(symbol) || matches(symbol, children[at] as string)))
    ?.restore;
}
