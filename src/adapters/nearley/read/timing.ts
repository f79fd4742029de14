/**
 * Finds the code that depends on when it runs. nearley runs an empty rule's postprocessor before it reads the next
 * token, and people use that for markers such as `lexer.setState("raw")` or `depth++`.
 */
import type { AnyNode } from "acorn";
import type { Reference, Variable } from "../../../javascript/scopes.js";
import { isFunction, keyOf, stringOf } from "../../../javascript/syntax.js";
import type { GrammarCode } from "./code.js";

const STACK_METHODS = /^(?:push|pop|shift|unshift|splice|(?:set|push|pop)State)$/;
/** These change an array, a map or a set. In a library such as lodash, they are plain helpers. */
const COLLECTION_METHODS = /^(?:sort|reverse|fill|copyWithin|set|add|delete|clear)$/;

/** Tells of a postprocessor whether it, or a function that it names, touches the lexer or a variable that can change. */
export function timingTest(code: GrammarCode, lexer: string | undefined): (postprocessor: AnyNode) => boolean {
  const { scopes } = code;

  /** Whether a use assigns to the name, or changes its value in place. */
  const changes = ({ node, variable }: Reference): boolean => {
    let target = node;
    for (let parent = scopes.parentOf(node); parent; parent = scopes.parentOf(target)) {
      if (parent.type !== "MemberExpression" || parent.object !== target) break;
      target = parent;
    }
    const call = scopes.parentOf(target);
    if (call?.type !== "CallExpression") return scopes.isWritten(target);
    if (call.arguments[0] === target) return code.text.slice(call.callee.start, call.callee.end) === "Object.assign";
    const method = call.callee === target ? (keyOf(target) ?? "") : "";
    const isOwn = node.type === "ThisExpression" || variable?.declarations.some((each) => !isImport(each));
    return STACK_METHODS.test(method) || (Boolean(isOwn) && COLLECTION_METHODS.test(method));
  };

  // What is only set while the module loads is a constant by the time that the parser runs.
  const changing = new Set<Variable | string>();
  for (const reference of scopes.references) {
    const { name, variable, within } = reference;
    if (within && name !== "this" && variable?.owner !== within && changes(reference)) changing.add(variable ?? name);
  }

  /** The functions that make a value at the top level. Their variables outlive the call, as in `makeCounter()`. */
  const factories = new Set<AnyNode>();
  const topValues = [...scopes.top.values()].flatMap(({ declarations }) => declarations.map(valueOf));
  for (const value of [...topValues, ...code.expressions.values()]) {
    if (value.type === "CallExpression") factories.add(code.resolve(value.callee));
  }

  const isSign = ({ name, variable, within }: Reference): boolean => {
    if (!within) return false;
    if (variable?.owner) return variable.owner !== within && factories.has(variable.owner) && changing.has(variable);
    return name === lexer || changing.has(variable ?? name);
  };

  /** An object such as `const scope = new Scope()`, one of whose methods changes it. */
  const hasChangingMethod = (declaration: AnyNode): boolean => {
    const value = valueOf(declaration);
    const body = value.type === "NewExpression" ? code.resolve(value.callee) : value;
    if (body.type !== "ObjectExpression" && body === value) return false;
    return scopes.referencesIn(body).some((reference) => {
      if (reference.name !== "this" || !changes(reference)) return false;
      const owner = scopes.ownerOfThis(reference.node);
      const member = owner && scopes.parentOf(owner);
      return owner !== body && !(member?.type === "MethodDefinition" && member.kind === "constructor");
    });
  };

  const verdicts = new Map<AnyNode, boolean>();
  const showsSign = (node: AnyNode): boolean => {
    if (!verdicts.has(node)) verdicts.set(node, scopes.referencesIn(node).some(isSign) || hasChangingMethod(node));
    return verdicts.get(node)!;
  };
  return (postprocessor) => {
    const own = code.resolve(postprocessor);
    const changesItsRule = (reference: Reference): boolean =>
      reference.name === "this" && scopes.ownerOfThis(reference.node) === own && changes(reference);
    if (isFunction(own) && scopes.referencesIn(own).some(changesItsRule)) return true;
    return [...code.withDeclarations(postprocessor)].some(showsSign);
  };
}

const valueOf = (declaration: AnyNode): AnyNode =>
  (declaration.type === "VariableDeclarator" && declaration.init) || declaration;

function isImport(declaration: AnyNode): boolean {
  const value = valueOf(declaration);
  const isRequire =
    value.type === "CallExpression" && value.callee.type === "Identifier" && value.callee.name === "require";
  return value.type === "ImportDeclaration" || (isRequire && stringOf(value.arguments[0]) !== undefined);
}
