import { transform } from "sucrase";

/**
 * Turns TypeScript into JavaScript. Every line stays where it was. As in TypeScript, an import that no value needs is
 * dropped, unless told otherwise.
 */
export function stripTypes(text: string, keepUnusedImports = false): string {
  // A field such as `text!: string` only declares a type. Left in a class, it would overwrite what the base class set.
  const disableESTransforms = !/\bclass\b/.test(text);
  return transform(text, { transforms: ["typescript"], disableESTransforms, keepUnusedImports }).code;
}
