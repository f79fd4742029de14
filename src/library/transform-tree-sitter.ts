import { NodeRewriter, partsOfNode, type TreeSitterNode } from "../adapters/tree-sitter/nodes.js";
import { nullable, onlyEmpty } from "../analysis/nullable.js";
import { useCounts } from "../analysis/reachable.js";
import { fail, quote, warning } from "../grammar/diagnostic.js";
import { createGrammar, type Grammar } from "../grammar/grammar.js";
import { DEFAULT_MAX_SIZE, LIMITS } from "../grammar/limits.js";
import { Namer } from "../grammar/names.js";
import { checkOptions } from "../grammar/options.js";
import type { Origin } from "../grammar/origin.js";
import type { GrammarSymbol } from "../grammar/symbol.js";
import { TRANSFORM_OPTIONS, type TransformOptions } from "./transform.js";
import { reporter, WARNING_OPTIONS } from "./warnings.js";
/** A grammar as tree-sitter's `grammar()` returns it, or as grammar.json holds it. */
export interface TreeSitterGrammar {
  readonly name?: string;
  readonly rules: { readonly [name: string]: { readonly type: string } };
}

/** The options of `transformTreeSitter`. */
export type TreeSitterOptions = Pick<TransformOptions, "dropEmpty" | "maxSize" | "onWarning" | "allow">;

/** A deeper rule would overflow the stack. */
const DEEPEST = 5 * LIMITS.nesting.most;

/** Gives the same kind of grammar back, in which no rule but the first matches the empty string. */
export function transformTreeSitter<Given extends TreeSitterGrammar | { readonly grammar: TreeSitterGrammar }>(
  given: Given,
  options: TreeSitterOptions = {},
): Given {
  const { dropEmpty, maxSize } = TRANSFORM_OPTIONS;
  checkOptions(options, { dropEmpty, maxSize, ...WARNING_OPTIONS });
  const { grammar: wrapped } = (given ?? {}) as { grammar?: TreeSitterGrammar };
  if (wrapped) return { ...given, grammar: transformTreeSitter(wrapped, options) };
  const report = reporter(options);
  const rules = rulesIn(given as TreeSitterGrammar);
  const grammar = plainGrammarOf(rules);
  const { start } = grammar;
  const [nullables, emptyOnly] = [nullable(grammar), onlyEmpty(grammar)];

  const symbol = (name: string): TreeSitterNode => ({ type: "SYMBOL", name });
  const parts = new Map(
    [...rules.keys()].flatMap((name) =>
      nullables.has(name) ? [[name, emptyOnly.has(name) ? undefined : symbol(name)] as const] : [],
    ),
  );
  const keepsEpsilon = nullables.has(start) && !options.dropEmpty;
  // A start that keeps its epsilon must be on no right side. A hidden rule takes its place there, under the start's name.
  const inner =
    keepsEpsilon && !emptyOnly.has(start) && useCounts(grammar).has(start)
      ? Namer.for(grammar).fresh(`_${start}_nonempty`)
      : undefined;
  if (inner) parts.set(start, { type: "ALIAS", content: symbol(inner), named: true, value: start } as TreeSitterNode);
  if (nullables.has(start) && options.dropEmpty) {
    if (emptyOnly.has(start))
      fail("empty-language", `the start ${quote(start)} derives only the empty string, so nothing is left without it`);
    report(warning("empty-dropped", `the empty string left the language of ${quote(start)}`, { symbol: start }));
  }

  const rewriter = new NodeRewriter(parts);
  const result = new Map<string, TreeSitterNode>();
  for (const [name, rule] of rules) {
    const node =
      name === start && keepsEpsilon
        ? rewriter.whole(inner ? { type: "CHOICE", members: [symbol(inner), { type: "BLANK" }] } : rule)
        : rewriter.nonEmpty(rule);
    if (node) result.set(name, node);
  }
  if (inner) result.set(inner, rewriter.nonEmpty(rules.get(start)!)!);
  enforceSize(result, options.maxSize ?? DEFAULT_MAX_SIZE);

  // A rule that matches nothing but the empty string is gone, so no list may name it any more.
  const isGone = (item: unknown): boolean => {
    const name =
      typeof item === "string"
        ? item
        : (item as TreeSitterNode | null)?.type === "SYMBOL"
          ? (item as TreeSitterNode).name!
          : "";
    return rules.has(name) && !result.has(name);
  };
  const withoutGone = (items: unknown[]): unknown[] =>
    items.filter((item) => !isGone(item)).map((item) => (Array.isArray(item) ? withoutGone(item) : item));
  const others = Object.entries(given).map(([key, value]: [string, unknown]) => [
    key,
    Array.isArray(value) ? withoutGone(value) : value,
  ]);
  return { ...(Object.fromEntries(others) as Given), rules: Object.fromEntries(result) };
}

function rulesIn(grammar: TreeSitterGrammar | undefined): Map<string, TreeSitterNode> {
  const rules = new Map(Object.entries(grammar?.rules ?? {}));
  if (rules.size === 0)
    fail(
      "invalid-json",
      "expected a tree-sitter grammar: what `grammar()` returns, or a parsed grammar.json, with its rules",
    );
  return rules;
}

function hasItsParts({ type, members, content }: TreeSitterNode): boolean {
  if (type === "SEQ" || type === "CHOICE") return Array.isArray(members);
  return members === undefined && (Boolean(content) || !/^(?:REPEAT|PREC|FIELD|ALIAS)/.test(type));
}

/** The same rules without their wrappers, for the analyses. On the way, it refuses what is no rule. */
function plainGrammarOf(rules: ReadonlyMap<string, TreeSitterNode>): Grammar {
  const origins: Origin[] = [];
  const anonymous = new Set<string>();
  const namer = new Namer(rules.keys());
  const symbolOf = (node: TreeSitterNode, path: string, depth: number): GrammarSymbol => {
    const isValid = typeof node?.type === "string" && hasItsParts(node);
    if (!isValid)
      fail(
        "invalid-json",
        `${path} must be a rule of tree-sitter's, with a type, and with the members or the content that its type needs`,
      );
    if (depth > DEEPEST)
      fail("limit-exceeded", `${path.slice(0, 60)}… passes the limit on nesting: at most ${DEEPEST} levels`);
    if (node.type === "SYMBOL" && rules.has(node.name!)) return node.name!;
    const parts = partsOfNode(node).map((part, at) =>
      symbolOf(part, `${path}.${node.members ? `members[${at}]` : "content"}`, depth + 1),
    );
    if (parts.length === 0 && node.type !== "BLANK" && node.type !== "SEQ") return { token: node.type };
    const name = namer.numbered("");
    anonymous.add(name);
    const sides = node.type === "CHOICE" ? parts.map((part) => [part]) : node.type === "REPEAT" ? [[], parts] : [parts];
    for (const symbols of sides) origins.push({ name, symbols });
    return name;
  };
  for (const [name, rule] of rules) origins.push({ name, symbols: [symbolOf(rule, `rules.${name}`, 0)] });
  return createGrammar(origins, { start: [...rules.keys()][0], anonymous });
}

function enforceSize(rules: ReadonlyMap<string, TreeSitterNode>, maxSize: number): void {
  const sizes = new Map<TreeSitterNode, number>();
  const sizeOfNode = (node: TreeSitterNode): number => {
    if (!sizes.has(node))
      sizes.set(
        node,
        partsOfNode(node).reduce((sum, part) => sum + sizeOfNode(part), 1),
      );
    return sizes.get(node)!;
  };
  let total = 0;
  for (const [name, rule] of rules) {
    if ((total += sizeOfNode(rule)) <= maxSize) continue;
    fail(
      "max-size",
      `the rule ${quote(name)} takes the grammar past the limit on output size: maxSize is ${maxSize.toLocaleString("en")}`,
      { cure: "raise maxSize" },
    );
  }
}
