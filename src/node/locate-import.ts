import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative, resolve, sep } from "node:path";
import type { ImportRequest } from "../adapters/javascript/imports.js";

const ENDINGS = ["", ".js", ".mjs", ".cjs", ".json", ".ts", ".mts", "/index.js", "/index.ts"];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * Rewrites a specifier in a grammar's code for a module in `folder`, and gives the file if it is a local one.
 * A relative path starts at the file that holds it. If nothing is there, it starts at the main grammar, as it does
 * in the output of nearleyc.
 */
export function locateImport(
  { specifier, file, isRequire }: ImportRequest,
  main: string,
  folder: string,
): { specifier: string; path?: string } {
  if (!/^\.\.?(?:\/|$)/.test(specifier))
    return { specifier: isRequire ? withExtension(specifier, file ?? main) : specifier };
  const bases = [file ?? main, main].map((from) => resolve(dirname(from), specifier));
  const path = bases.flatMap((base) => ENDINGS.map((ending) => base + ending)).find(isFile);
  const target = relative(folder, path ?? bases[0]!)
    .split(sep)
    .join("/");
  return { specifier: target.startsWith("../") ? target : `./${target}`, ...(path && { path }) };
}

/** `require("nearley/lib/compile")` finds a file that an import only finds with its extension. */
function withExtension(specifier: string, from: string): string {
  if (!/^(?:@[^/]+\/)?[^@/]+\/./.test(specifier)) return specifier;
  const found = (name: string): string | undefined => findPackageFile(name, from);
  const path = found(specifier);
  return (
    [".js", "/index.js"].map((ending) => specifier + ending).find((name) => path && found(name) === path) ?? specifier
  );
}

export function findPackageFile(specifier: string, from: string): string | undefined {
  try {
    return createRequire(resolve(from)).resolve(specifier);
  } catch {
    return undefined;
  }
}
