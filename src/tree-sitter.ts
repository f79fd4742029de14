export {
  transformTreeSitter,
  type TreeSitterGrammar,
  type TreeSitterOptions,
} from "./library/transform-tree-sitter.js";
