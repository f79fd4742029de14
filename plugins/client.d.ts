// The types of imported grammar files. Add "denull/client" to `types` in tsconfig.json.

declare module "*.ne" {
  const grammar: import("denull/nearley").CompiledGrammar<never>;
  export default grammar;
}

declare module "*.bnf" {
  const grammar: import("denull/nearley").CompiledGrammar<never>;
  export default grammar;
}

declare module "*.ebnf" {
  const grammar: import("denull/nearley").CompiledGrammar<never>;
  export default grammar;
}

declare module "*.abnf" {
  const grammar: import("denull/nearley").CompiledGrammar<never>;
  export default grammar;
}
