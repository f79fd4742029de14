import { transform, type Transform } from "sucrase";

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
  const disableESTransforms = !newSyntax && !(types && /\bclass\b/.test(text));
  return transform(text, { transforms, disableESTransforms, keepUnusedImports: keepsUnusedImports }).code;
}
