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
  const nodes = [root];
  const scopes: (readonly AnyNode[])[] = [[]];
  for (let node = nodes.pop(); node; node = nodes.pop()) {
    const outer = scopes.pop()!;
    visit(node, outer);
    if (node.type === "Identifier" || node.type === "Literal") continue;
    const functions = isFunction(node) ? [...outer, node] : outer;
    const add = (child: unknown): void => {
      if (typeof child !== "object" || child === null) return;
      if (Array.isArray(child)) for (let at = child.length - 1; at >= 0; at--) add(child[at]);
      else if ("type" in child) scopes[nodes.push(child as AnyNode) - 1] = functions;
    };
    add(Object.values(node));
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
