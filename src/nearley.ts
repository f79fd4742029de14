export type { CompiledGrammar, NearleyAst } from "./adapters/nearley/compiled.js";
export { fromNearley } from "./adapters/nearley/read/import.js";
export { toNearley } from "./adapters/nearley/write/link.js";
export { transformNearley, type NearleyOptions } from "./library/transform-nearley.js";
