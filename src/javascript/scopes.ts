/** Which declaration each name in a program refers to. */
import type { AnyNode, Identifier, Pattern, Program } from "acorn";
import { childrenOf, isFunction, type FunctionNode } from "./syntax.js";

export interface Variable {
  /** The declarators, functions, classes, imports or parameter lists that declare it. */
  readonly declarations: AnyNode[];
  /** The function that it belongs to. Absent at the top level. */
  readonly owner: FunctionNode | undefined;
}

/** A use of a name, or of `this`. */
export interface Reference {
  readonly name: string;
  readonly node: AnyNode;
  /** Absent if nothing in the program declares it. */
  readonly variable: Variable | undefined;
  /** The innermost function around it. */
  readonly within: FunctionNode | undefined;
}

interface Scope {
  readonly names: Map<string, Variable>;
  readonly outer: Scope | undefined;
  readonly within: FunctionNode | undefined;
}

const BLOCK = /^(?:BlockStatement|For(?:In|Of)?Statement|SwitchStatement|CatchClause|ClassExpression|StaticBlock)$/;

export class Scopes {
  readonly top = new Map<string, Variable>();
  /** In the order of the text. */
  readonly references: readonly Reference[];
  private readonly parents = new Map<AnyNode, AnyNode>();

  constructor(program: Program) {
    const uses: [node: AnyNode, name: string, scope: Scope][] = [];
    const bindings = new Set<AnyNode>();
    const declare = (scope: Scope, pattern: Pattern | null | undefined, declaration: AnyNode): void => {
      for (const identifier of boundBy(pattern)) {
        bindings.add(identifier);
        if (!scope.names.has(identifier.name))
          scope.names.set(identifier.name, { declarations: [], owner: scope.within });
        scope.names.get(identifier.name)!.declarations.push(declaration);
      }
    };
    const pending: [AnyNode, Scope][] = [[program, { names: this.top, outer: undefined, within: undefined }]];
    for (let entry = pending.pop(); entry; entry = pending.pop()) {
      const [node, outer] = entry;
      const parent = this.parents.get(node);
      const opens = isFunction(node) || (BLOCK.test(node.type) && !(parent && isFunction(parent)));
      const scope = opens ? { names: new Map(), outer, within: isFunction(node) ? node : outer.within } : outer;
      if (node.type === "Identifier" && !bindings.has(node) && !isLabel(node, parent!))
        uses.push([node, node.name, scope]);
      else if (node.type === "ThisExpression") uses.push([node, "this", scope]);
      else if (node.type === "VariableDeclaration") {
        for (const each of node.declarations)
          declare(node.kind === "var" ? functionScope(scope) : scope, each.id, each);
      } else if (node.type === "FunctionDeclaration") declare(functionScope(outer), node.id, node);
      else if (node.type === "ClassDeclaration") declare(outer, node.id, node);
      else if (node.type === "FunctionExpression" || node.type === "ClassExpression") declare(scope, node.id, node);
      else if (node.type === "CatchClause") declare(scope, node.param, node);
      else if (node.type === "ImportDeclaration") for (const { local } of node.specifiers) declare(scope, local, node);
      if (isFunction(node)) for (const parameter of node.params) declare(scope, parameter, parameter);
      for (const child of childrenOf(node).reverse()) {
        this.parents.set(child, node);
        pending.push([child, scope]);
      }
    }
    this.references = uses.map(([node, name, scope]) => {
      let holder: Scope | undefined = scope;
      while (holder && !holder.names.has(name)) holder = holder.outer;
      return { name, node, variable: holder?.names.get(name), within: scope.within };
    });
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.parents.get(node);
  }

  referencesIn({ start, end }: AnyNode): readonly Reference[] {
    const { references } = this;
    const firstFrom = (offset: number): number => {
      let low = 0;
      for (let high = references.length; low < high;) {
        const middle = (low + high) >> 1;
        if (references[middle]!.node.start < offset) low = middle + 1;
        else high = middle;
      }
      return low;
    };
    return references.slice(firstFrom(start), firstFrom(end));
  }

  /** Whether a name or a member is assigned to, counted up or down, or deleted. */
  isWritten(node: AnyNode): boolean {
    const parent = this.parentOf(node);
    switch (parent?.type) {
      case "AssignmentExpression":
      case "AssignmentPattern":
      case "ForInStatement":
      case "ForOfStatement":
        return parent.left === node;
      case "UpdateExpression":
      case "ArrayPattern":
      case "RestElement":
        return true;
      case "UnaryExpression":
        return parent.operator === "delete";
      case "Property":
        return parent.value === node && this.parentOf(parent)?.type === "ObjectPattern";
      default:
        return false;
    }
  }

  /** The function, class or field that gives a `this` its value. Absent at the top level. */
  ownerOfThis(node: AnyNode): AnyNode | undefined {
    let owner = this.parentOf(node);
    while (owner && !/^(?:Function\w+|PropertyDefinition|StaticBlock)$/.test(owner.type)) owner = this.parentOf(owner);
    return owner;
  }
}

function functionScope(scope: Scope): Scope {
  while (scope.outer && scope.outer.within === scope.within) scope = scope.outer;
  return scope;
}

/** Whether a word names a member, a label or an export, and so is no variable. */
function isLabel(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === "MemberExpression") return parent.property === node && !parent.computed;
  if ("key" in parent)
    return parent.key === node && !("computed" in parent && parent.computed) && parent.value !== node;
  if (parent.type === "ExportSpecifier") return parent.local !== node;
  return /^(?:Labeled|Break|Continue)Statement$|^(?:MetaProperty|ImportSpecifier|ExportAllDeclaration)$/.test(
    parent.type,
  );
}

/** The names that a pattern such as `[a, { b }]` binds. */
function boundBy(pattern: Pattern | null | undefined): Identifier[] {
  switch (pattern?.type) {
    case "Identifier":
      return [pattern];
    case "ArrayPattern":
      return pattern.elements.flatMap(boundBy);
    case "ObjectPattern":
      return pattern.properties.flatMap((each) => boundBy(each.type === "Property" ? each.value : each));
    case "RestElement":
      return boundBy(pattern.argument);
    case "AssignmentPattern":
      return boundBy(pattern.left);
    default:
      return [];
  }
}
