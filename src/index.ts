export { defineGrammar } from "./adapters/define.js";
export type { FormatName } from "./adapters/formats.js";
export { fromJson, toJson, type JsonGrammar, type JsonRule, type JsonSymbol } from "./adapters/json/form.js";
export { readGrammar, type ReadOptions } from "./adapters/read.js";
export { writeGrammar, type WriteOptions } from "./adapters/write.js";
export { formatDiagnostic, GrammarError, type Diagnostic } from "./grammar/diagnostic.js";
export type { Grammar } from "./grammar/grammar.js";
export { removeEpsilon, type TransformOptions } from "./transform.js";
export { formats, forms, type FormatInfo, type FormInfo } from "./tables.js";
