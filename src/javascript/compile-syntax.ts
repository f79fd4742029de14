import { transform, type Transform } from "sucrase";
import { LENIENT, parseJavaScript, walk } from "./syntax.js";

/** What to compile away. */
interface Syntax {
  /** As in TypeScript, an import that no value needs goes with the types, unless `keepsUnusedImports` is set. */
  readonly types?: boolean;
  readonly keepsUnusedImports?: boolean;
  /** `import` and `export` become CommonJS. */
  readonly imports?: boolean;
  readonly jsx?: boolean;
  /** `?.`, `??` and class fields, which webpack 4 cannot parse. */
  readonly newSyntax?: boolean;
}

/** Turns TypeScript and the like into plain JavaScript. Every line stays where it was. */
export function compileSyntax(
  text: string,
  { types, keepsUnusedImports = false, imports, jsx, newSyntax }: Syntax,
): string {
  const transforms = [types && "typescript", imports && "imports", jsx && "jsx"].filter(Boolean) as Transform[];
  // A field such as `text!: string` only declares a type. Left in a class, it would overwrite what the base class set.
  // sucrase can move fields into the constructor, but then runs them after the private ones and the static blocks.
  const hasFields = types === true && /\bclass\b/.test(text);
  const movesFields = hasFields && !/\bthis\.#|\bstatic\s*\{/.test(text);
  const { code } = transform(text, {
    transforms,
    disableESTransforms: !movesFields && !newSyntax,
    keepUnusedImports: keepsUnusedImports,
  });
  return hasFields && !movesFields ? withoutBareFields(code) : code;
}

function withoutBareFields(code: string): string {
  let result = code;
  walk(parseJavaScript(code, LENIENT), (node) => {
    if (node.type !== "PropertyDefinition" || node.value || node.key.type === "PrivateIdentifier") return;
    result =
      result.slice(0, node.start) + result.slice(node.start, node.end).replace(/./g, " ") + result.slice(node.end);
  });
  return result;
}
