/** Reading a user's JavaScript and TypeScript, without running it. */
import { parse, type AnyNode, type Options, type Pattern, type Program } from "acorn";
import { transform } from "sucrase";

export function parseJavaScript(text: string, options: Partial<Options> = {}): Program {
  return parse(text, { ecmaVersion: "latest", sourceType: "module", ...options });
}

/** Accepts what is legal in a module or in a script. */
export const LENIENT: Partial<Options> = {
  sourceType: "script",
  allowImportExportEverywhere: true,
  allowAwaitOutsideFunction: true,
};

/** Every line stays where it was. As in TypeScript, an import that no value needs is dropped, unless told otherwise. */
export function stripTypes(text: string, keepUnusedImports = false): string {
  return transform(text, { transforms: ["typescript"], disableESTransforms: true, keepUnusedImports }).code;
}

/** Calls `visit` for a node and all below it, each before its children, with the functions that enclose it. */
export function walk(root: AnyNode, visit: (node: AnyNode, functions: readonly AnyNode[]) => void): void {
  const stack: [AnyNode, readonly AnyNode[]][] = [[root, []]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [node, outer] = top;
    visit(node, outer);
    const functions = isFunction(node) ? [...outer, node] : outer;
    const children = (Object.values(node).flat() as (Partial<AnyNode> | null)[]).filter(
      (child) => typeof child?.type === "string",
    );
    for (const child of children.reverse()) stack.push([child as AnyNode, functions]);
  }
}

export type FunctionNode = Extract<AnyNode, { params: unknown }>;

export function isFunction(node: AnyNode): node is FunctionNode {
  return "params" in node;
}

/** The names that a node declares in the scope around it. */
export function declaredBy(node: AnyNode): string[] {
  switch (node.type) {
    case "VariableDeclarator":
      return boundBy(node.id);
    case "FunctionDeclaration":
    case "ClassDeclaration":
      return node.id ? [node.id.name] : [];
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return [node.local.name];
    case "CatchClause":
      return boundBy(node.param);
    default:
      return [];
  }
}

/** The names that a pattern such as `[a, { b }]` binds. */
export function boundBy(pattern: Pattern | null | undefined): string[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern.name];
    case "ArrayPattern":
      return pattern.elements.flatMap(boundBy);
    case "ObjectPattern":
      return pattern.properties.flatMap((property) =>
        boundBy(property.type === "Property" ? property.value : property),
      );
    case "RestElement":
      return boundBy(pattern.argument);
    case "AssignmentPattern":
      return boundBy(pattern.left);
    default:
      return [];
  }
}

/** The names that a node assigns to. */
export function assignedBy(node: AnyNode): string[] {
  const isAssignment =
    node.type === "AssignmentExpression" || node.type === "ForInStatement" || node.type === "ForOfStatement";
  return isAssignment && node.left.type !== "VariableDeclaration" ? boundBy(node.left) : [];
}
