/** Makes a plain ES module from generated text and a user's code, which may be a script or TypeScript. */
import type { AnyNode, FunctionDeclaration, Program } from "acorn";
import MagicString from "magic-string";
import { fail, quote } from "../grammar/diagnostic.js";
import type { Span } from "../grammar/span.js";
import { compileSyntax } from "./compile-syntax.js";
import { Draft, type Fragment, type Trace } from "./draft.js";
import { rewriteImports, USE_COMMONJS, type ResolveImport } from "./imports.js";
import { literal } from "./literal.js";
import { Scopes } from "./scopes.js";
import { sourceMap, type Module } from "./source-map.js";
import { isFunction, isTypeOf, keyOf, LENIENT, parseJavaScript } from "./syntax.js";

/** What a grammar's code is written in. A script may assign to names that it never declares. */
export type Language = "script" | "module" | "typescript";

export interface ModuleOptions {
  readonly language: Language;
  /** Starts every name that is made here, and occurs nowhere in the user's code. */
  readonly prefix: string;
  /** Generated JavaScript that follows the fragments. It is taken as it is, which saves parsing it. */
  readonly ending?: string;
  /** Declarations for names that the code may use without declaring them. Each is added at the end, if needed. */
  readonly provides?: Readonly<Record<string, string>>;
  readonly resolve?: ResolveImport | undefined;
}

export function buildModule(fragments: readonly Fragment[], options: ModuleOptions): Module {
  const { language, prefix, ending = "", provides = {}, resolve = ({ specifier }) => ({ specifier }) } = options;
  const draft = new Draft(fragments);
  const { text, program, trace } = parseDraft(draft, language);
  if (language === "typescript") refuseNamespaces(draft, text);
  const code = new MagicString(text);
  const scopes = new Scopes(program);
  if (language === "script") {
    for (const { id } of overriddenFunctions(program)) code.appendLeft(id.start, `${prefix}${id.start}`);
    // In a script, an assignment makes a global, and `this` at the top is the global object.
    const assigned = scopes.references.filter(({ node, variable }) => !variable && scopes.isWritten(node));
    for (const { name, node } of scopes.references) {
      if (name === "this" && !scopes.ownerOfThis(node)) code.overwrite(node.start, node.end, "globalThis");
    }
    for (const name of new Set(assigned.map(({ name }) => name))) {
      if (Object.hasOwn(provides, name)) continue;
      code.prepend(`if (!(${literal(name)} in globalThis)) globalThis[${literal(name)}] = undefined;\n`);
    }
  }
  refuseSloppyScopes(scopes, trace);
  provideCommonJsNames(scopes, code, trace);
  rewriteImports(program, code, { prefix, scopes, trace, resolve });
  code.append(ending);
  for (const [name, declaration] of Object.entries(provides)) {
    if (!scopes.top.has(name) && new RegExp(`\\b${name}\\b`).test(text + ending)) code.append(`${declaration}\n`);
  }
  return { code: code.toString(), map: () => sourceMap(code, text, trace) };
}

/** What parses in strict mode, and then fails there when it runs. */
function refuseSloppyScopes(scopes: Scopes, trace: Trace): void {
  for (const { name, node, variable } of scopes.references) {
    const at = (): Span | undefined => trace(node.start);
    if (name === "arguments" && keyOf(scopes.parentOf(node)) === "callee") {
      fail("invalid-code", "`arguments.callee` does not exist in an ES module", { at: at(), cure: USE_COMMONJS });
    }
    const isOutOfSight = (declaration: AnyNode): boolean => {
      const block = scopes.parentOf(declaration)!;
      const isPlainBlock = block.type === "BlockStatement" && !isFunction(scopes.parentOf(block)!);
      return (
        declaration.type === "FunctionDeclaration" &&
        isPlainBlock &&
        (node.start < block.start || node.start >= block.end)
      );
    };
    if (!variable?.declarations.every(isOutOfSight) || name === "id") continue;
    fail("invalid-code", `the function ${quote(name)} is declared inside a block, so an ES module cannot see it here`, {
      at: at(),
      cure: `write \`var ${name} = function …\` in the block, or compile the grammar with denullc`,
    });
  }
}

/** What a CommonJS file has, and an ES module lacks. nearleyc replaces `module.exports`, so any object will do for that. */
function provideCommonJsNames(scopes: Scopes, code: MagicString, trace: Trace): void {
  const undeclared = scopes.references.filter(({ variable }) => !variable);
  for (const [name, value] of Object.entries({ module: "{ exports: {} }", exports: "{}" })) {
    if (undeclared.some((use) => use.name === name)) code.prepend(`var ${name} = ${value};\n`);
  }
  const paths = undeclared.filter(({ name }) => name === "__dirname" || name === "__filename");
  // Code that asks `typeof __dirname` is ready to do without.
  if (paths.length === 0 || paths.some(({ node }) => isTypeOf(scopes.parentOf(node)))) return;
  fail("invalid-code", `${quote(paths[0]!.name)} does not exist in an ES module`, {
    at: trace(paths[0]!.node.start),
    cure: USE_COMMONJS,
  });
}

/** Throws a `GrammarError` that points into the user's code if the draft does not parse. */
export function parseDraft(draft: Draft, language: Language): { text: string; program: Program; trace: Trace } {
  const text =
    language === "typescript"
      ? attempt(draft, draft.text, () => compileSyntax(draft.text, { types: true }))
      : draft.text;
  const program = attempt(draft, text, () => {
    try {
      return parseJavaScript(text);
    } catch (error) {
      if (language !== "script") throw error;
      // A script may declare a function twice, and a module may not. Anything else is a fault.
      const lenient = parseJavaScript(text, LENIENT);
      const blanked = new MagicString(text);
      for (const { start, end } of overriddenFunctions(lenient)) blanked.overwrite(start, end, " ".repeat(end - start));
      parseJavaScript(blanked.toString());
      return lenient;
    }
  });
  return { text, program, trace: draft.tracer(text) };
}

function attempt<Result>(draft: Draft, text: string, parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    const { message, pos = 0 } = error as Error & { pos?: number };
    const trace = draft.tracer(text);
    // An unclosed bracket shows only after the user's code, so look back for the last of it.
    let at = trace(Math.min(pos, text.length));
    for (let offset = pos; !at && offset > 0; offset--) at = trace(offset - 1);
    return fail("invalid-code", `this code does not parse: ${message.replace(/ \(\d+:\d+\)$/, "")}`, { at });
  }
}

/** sucrase drops a namespace with all that it holds, which is only right if it holds nothing but types. */
export function refuseNamespaces(draft: Draft, stripped: string): void {
  for (const { 1: name, index } of draft.text.matchAll(/\b(?:namespace|module)\s+([\w$]+)[\w$.]*\s*\{/g)) {
    const { references } = new Scopes(parseJavaScript(stripped, LENIENT));
    if (!references.some((use) => use.name === name && !use.variable)) continue;
    fail("invalid-code", `the namespace ${quote(name!)} holds values, and stripping the types would lose them`, {
      at: draft.tracer(draft.text)(index),
      cure: "use a plain object, or move the namespace to a file of its own",
    });
  }
}

/** The top-level functions that a later one of the same name replaces. */
function overriddenFunctions(program: Program): FunctionDeclaration[] {
  const functions = program.body.filter((node) => node.type === "FunctionDeclaration");
  const last = new Map(functions.map((node) => [node.id.name, node]));
  return functions.filter((node) => last.get(node.id.name) !== node);
}
