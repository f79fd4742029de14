/** Turns `require` calls into imports, and points each import at its file from where the module will be. */
import type { AnyNode, Program } from "acorn";
import type MagicString from "magic-string";
import { fail } from "../../grammar/diagnostic.js";
import type { Span } from "../../grammar/span.js";
import { literal } from "./literal.js";
import type { Scopes } from "./scopes.js";
import { walk } from "./syntax.js";

export interface ImportRequest {
  readonly specifier: string;
  /** The file in which it was written. */
  readonly file: string | undefined;
  readonly isRequire: boolean;
}

export type ResolveImport = (request: ImportRequest) => { readonly specifier: string; readonly isJson?: boolean };

export interface ImportContext {
  readonly prefix: string;
  readonly scopes: Scopes;
  readonly trace: (offset: number) => Span | undefined;
  readonly resolve: ResolveImport;
}

/**
 * What `require` would have given, from a module's namespace. A CommonJS module shows as a default export that
 * holds all the named ones. `.default` of a compiled ES module lies one level further down.
 */
const INTEROP = {
  required: `(m) => "default" in m && Object.keys(m).every((key) => /^(default|module\\.exports|__esModule)$/.test(key) || key in Object(m.default)) ? m.default : m`,
  requiredDefault: `(m) => m.default?.__esModule || "default" in Object(m.default) ? m.default.default : m.default`,
};

export function rewriteImports(program: Program, code: MagicString, context: ImportContext): void {
  const { prefix, scopes, trace, resolve } = context;
  const namespaces = new Map<string, string>();
  const helpers = new Set<keyof typeof INTEROP>();
  const rewritten = new Set<AnyNode>();
  const request = (specifier: string, node: AnyNode, isRequire: boolean): ReturnType<ResolveImport> =>
    resolve({ specifier, file: trace(node.start)?.source.file, isRequire });

  walk(program, (node, functions) => {
    if ("source" in node && node.source) {
      const written = stringOf(node.source);
      const specifier = written === undefined ? written : request(written, node.source, false).specifier;
      if (specifier !== written) code.overwrite(node.source.start, node.source.end, literal(specifier));
    }
    const takesDefault =
      node.type === "MemberExpression" &&
      !node.computed &&
      node.property.type === "Identifier" &&
      node.property.name === "default";
    const call = takesDefault ? node.object : node;
    if (call.type !== "CallExpression" || call.callee.type !== "Identifier" || call.callee.name !== "require") return;
    if (rewritten.has(call) || scopes.has("require", functions)) return;
    rewritten.add(call);
    const written = stringOf(call.arguments[0]);
    if (written === undefined) {
      fail("invalid-code", "`require` needs a plain string here, because it becomes an import", {
        at: trace(call.start),
        cure: "require each module by its name, and choose among the results",
      });
    }
    const { specifier, isJson } = request(written, call, true);
    const from = literal(specifier) + (isJson ? ' with { type: "json" }' : "");
    if (!namespaces.has(from)) namespaces.set(from, `${prefix}module${namespaces.size + 1}`);
    const helper = takesDefault ? "requiredDefault" : "required";
    helpers.add(helper);
    code.overwrite(node.start, node.end, `${prefix}${helper}(${namespaces.get(from)})`);
  });
  for (const helper of helpers) code.prepend(`const ${prefix}${helper} = ${INTEROP[helper]};\n`);
  code.prepend([...namespaces].map(([from, name]) => `import * as ${name} from ${from};\n`).join(""));
}

function stringOf(node: AnyNode | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && node.expressions.length === 0)
    return node.quasis[0]?.value.cooked ?? undefined;
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}
