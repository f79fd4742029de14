/** Turns `require` calls into imports, and points each import at its file from where the module will be. */
import type { AnyNode, CallExpression, ImportDeclaration, Program } from "acorn";
import type MagicString from "magic-string";
import { fail } from "../grammar/diagnostic.js";
import type { Span } from "../grammar/span.js";
import { literal } from "./literal.js";
import type { Scopes } from "./scopes.js";
import { isTypeOf, keyOf, stringOf, walk } from "./syntax.js";

export interface ImportRequest {
  readonly specifier: string;
  /** The file in which it was written. */
  readonly file: string | undefined;
}

export interface ImportTarget {
  readonly specifier: string;
  /** Absent where it is not known. */
  readonly kind?: "module" | "commonjs" | "json" | undefined;
  /** `require` would not find it. */
  readonly isMissing?: boolean | undefined;
}

export type ResolveImport = (request: ImportRequest) => ImportTarget;

export interface ImportContext {
  readonly prefix: string;
  readonly scopes: Scopes;
  readonly trace: (offset: number) => Span | undefined;
  readonly resolve: ResolveImport;
}

/** Functions of a module's namespace, in which a CommonJS module shows as the default export. */
const INTEROP = {
  /** What `require` would have given. */
  required: `(m) => "default" in m && globalThis.Object.keys(m).every((key) => /^(default|module\\.exports|__esModule)$/.test(key) || key in globalThis.Object(m.default)) ? m.default : m`,
  /** Its `.default`, which lies one level further down in a compiled ES module. */
  requiredDefault: `(m) => m.default?.__esModule || "default" in globalThis.Object(m.default) ? m.default.default : m.default`,
  /** The namespace with all the names. Node leaves out those that it cannot see in the text, such as moo's. */
  named: `(m) => ({ ...m.default, ...m })`,
  /** What `require` does with the name of a module that is not there. */
  missing: `(name) => { throw globalThis.Object.assign(new globalThis.Error("Cannot find module '" + name + "'"), { code: "MODULE_NOT_FOUND" }); }`,
};

export const USE_COMMONJS = "do without it, or compile the grammar to CommonJS, with denullc or --to cjs";

const JSON_ATTRIBUTE = ' with { type: "json" }';

export function rewriteImports(program: Program, code: MagicString, context: ImportContext): void {
  const { prefix, scopes, trace, resolve } = context;
  const namespaces = new Map<string, string>();
  const helpers = new Set<keyof typeof INTEROP>();
  const bindings: string[] = [];

  const targetOf = (specifier: string, node: AnyNode): ImportTarget =>
    resolve({ specifier, file: trace(node.start)?.source.file });
  const namespaceOf = ({ specifier, kind }: ImportTarget): string => {
    const from = literal(specifier) + (kind === "json" ? JSON_ATTRIBUTE : "");
    if (!namespaces.has(from)) namespaces.set(from, `${prefix}module${namespaces.size + 1}`);
    return namespaces.get(from)!;
  };
  const through = (helper: keyof typeof INTEROP, target: ImportTarget): string => {
    helpers.add(helper);
    return `${prefix}${helper}(${namespaceOf(target)})`;
  };

  const rewriteSource = (node: AnyNode, source: AnyNode): void => {
    const written = stringOf(source);
    if (written === undefined) return;
    const target = targetOf(written, source);
    if (node.type === "ImportDeclaration" && needsBindings(node, target)) {
      bindings.push(...bindingsOf(node, through("named", target)));
      // The semicolon keeps the statements around it apart.
      code.overwrite(node.start, node.end, ";");
    } else if (target.specifier !== written) {
      code.overwrite(source.start, source.end, literal(target.specifier));
    }
  };

  const rewriteRequire = (call: CallExpression, whole: AnyNode): void => {
    const written =
      stringOf(call.arguments[0]) ??
      fail("invalid-code", "`require` needs a plain string here, because it becomes an import", {
        at: trace(call.start),
        cure: "require each module by its name, and choose among the results",
      });
    const target = targetOf(written, call);
    let outer: AnyNode | undefined = call;
    while (outer && outer.type !== "TryStatement") outer = scopes.parentOf(outer);
    // An import of an optional module that is not there would stop the whole grammar from loading.
    if (outer && target.isMissing) {
      helpers.add("missing");
      code.overwrite(call.start, call.end, `${prefix}missing(${literal(written)})`);
    } else if (target.kind === "module") code.overwrite(call.start, call.end, namespaceOf(target));
    else if (target.kind === "json") code.overwrite(call.start, call.end, `${namespaceOf(target)}.default`);
    else code.overwrite(whole.start, whole.end, through(whole === call ? "required" : "requiredDefault", target));
  };

  walk(program, (node) => {
    if ("source" in node && node.source) rewriteSource(node, node.source);
  });
  for (const { name, node, variable } of scopes.references) {
    if (name !== "require" || variable) continue;
    const parent = scopes.parentOf(node)!;
    if (parent.type === "CallExpression" && parent.callee === node) {
      const outer = scopes.parentOf(parent)!;
      rewriteRequire(parent, outer.type === "MemberExpression" && keyOf(outer) === "default" ? outer : parent);
    } else if (isTypeOf(parent) || keyOf(parent) === "main") {
      code.overwrite(node.start, node.end, "(() => {})");
    } else {
      fail("invalid-code", "`require` can only be called here, because an ES module has no such function", {
        at: trace(node.start),
        cure: USE_COMMONJS,
      });
    }
  }
  const header = [
    ...[...namespaces].map(([from, name]) => `import * as ${name} from ${from};`),
    ...[...helpers].map((helper) => `const ${prefix}${helper} = ${INTEROP[helper]};`),
    ...bindings,
  ];
  code.prepend(header.map((line) => `${line}\n`).join(""));
}

/** As it stands, only the plain default import of a CommonJS module works everywhere. */
function needsBindings({ specifiers, attributes }: ImportDeclaration, { kind }: ImportTarget): boolean {
  const isPlain = attributes.length === 0 && specifiers.every(({ type }) => type === "ImportDefaultSpecifier");
  return kind === "json" || (kind === "commonjs" && !isPlain);
}

/** The declarations that an import amounts to, given an expression for the module's namespace. */
function bindingsOf({ specifiers }: ImportDeclaration, namespace: string): string[] {
  return specifiers.map((specifier) => {
    if (specifier.type === "ImportNamespaceSpecifier") return `const ${specifier.local.name} = ${namespace};`;
    const imported = specifier.type === "ImportSpecifier" ? specifier.imported : undefined;
    const name = imported?.type === "Identifier" ? imported.name : (imported?.value ?? "default");
    return `const ${specifier.local.name} = ${namespace}[${literal(name)}];`;
  });
}
