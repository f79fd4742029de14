/** Reading a user's JavaScript, without running it. */
import { parse, type AnyNode, type Options, type Program } from "acorn";

export function parseJavaScript(text: string, options: Partial<Options> = {}): Program {
  return parse(text, { ecmaVersion: "latest", sourceType: "module", ...options });
}

/** Accepts what is legal in a module or in a script. */
export const LENIENT: Partial<Options> = {
  sourceType: "script",
  allowImportExportEverywhere: true,
  allowAwaitOutsideFunction: true,
};

/** The nodes right below a node, in the order of the text. */
export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  if (node.type === "Identifier" || node.type === "Literal") return children;
  const add = (value: unknown): void => {
    if (typeof value === "object" && value !== null && "type" in value) children.push(value as AnyNode);
  };
  for (const value of Object.values(node)) {
    if (Array.isArray(value)) value.forEach(add);
    else add(value);
  }
  return children.sort((a, b) => a.start - b.start);
}

/** Calls `visit` for a node and for all below it, each before its children. */
export function walk(root: AnyNode, visit: (node: AnyNode) => void): void {
  const nodes = [root];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    visit(node);
    for (const child of childrenOf(node).reverse()) nodes.push(child);
  }
}

export type FunctionNode = Extract<AnyNode, { params: unknown }>;

export function isFunction(node: AnyNode): node is FunctionNode {
  return "params" in node;
}

/** The text of a plain string. */
export function stringOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The `b` of `a.b`, `a["b"]` or `{ b: … }`. */
export function keyOf(node: AnyNode | undefined): string | undefined {
  if (node?.type !== "MemberExpression" && node?.type !== "Property") return undefined;
  const key = node.type === "Property" ? node.key : node.property;
  return key.type === "Identifier" && !node.computed ? key.name : stringOf(key);
}

export const isTypeOf = (node: AnyNode | undefined): boolean =>
  node?.type === "UnaryExpression" && node.operator === "typeof";
