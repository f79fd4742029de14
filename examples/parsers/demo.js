import { readGrammar, restoreTree, toJson } from "denull";
import { readFileSync } from "node:fs";

const show = (tree) =>
  typeof tree === "string" ? JSON.stringify(tree) : `(${[tree.name, ...tree.children.map(show)].join(" ")})`;

/** `makeParser` takes a grammar in the JSON form, and gives a function from terminals to a tree. */
export function demo({ makeParser, source, grammar, recipes, input }) {
  try {
    makeParser(toJson(readGrammar(readFileSync(source, "utf8"))));
  } catch (error) {
    console.log(`the source grammar is refused: ${error.message}`);
  }
  const tree = makeParser(grammar)([...input]);
  console.log(`parsed: ${show(tree)}`);
  console.log(`restored: ${show(restoreTree(recipes, tree))}`);
}
