import type { AnyNode, Program } from "acorn";
import { assignedBy, boundBy, declaredBy, isFunction, walk } from "./syntax.js";

/** The names that each function of a program declares. A block counts as part of its function. */
export class Scopes {
  private readonly names = new Map<AnyNode | undefined, Set<string>>();
  private readonly assignments: [name: string, functions: readonly AnyNode[]][] = [];

  constructor(program: Program) {
    const declare = (scope: AnyNode | undefined, name: string): void => {
      this.names.set(scope, (this.names.get(scope) ?? new Set<string>()).add(name));
    };
    walk(program, (node, functions) => {
      for (const name of declaredBy(node)) declare(functions.at(-1), name);
      for (const name of assignedBy(node)) this.assignments.push([name, functions]);
      if (isFunction(node)) for (const name of node.params.flatMap(boundBy)) declare(node, name);
    });
  }

  /** Whether a name is declared at the top, or in one of these functions. */
  has(name: string, functions: readonly AnyNode[] = []): boolean {
    return [undefined, ...functions].some((scope) => this.names.get(scope)?.has(name));
  }

  /** The names that are assigned to and never declared. In a script, that makes a global. */
  implicitGlobals(): string[] {
    return [
      ...new Set(this.assignments.filter(([name, functions]) => !this.has(name, functions)).map(([name]) => name)),
    ];
  }
}
