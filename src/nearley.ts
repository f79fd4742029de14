export type { CompiledGrammar, NearleyAst } from "./adapters/nearley/compiled.js";
export { fromNearley } from "./adapters/nearley/import.js";
export { toNearley } from "./adapters/nearley/link.js";
export { transformNearley, type NearleyOptions } from "./transform-nearley.js";
