import { demo } from "./demo.js";
import grammar, { recipes } from "./list.bnf";

const isName = (symbol) => typeof symbol === "string";

function makeParser({ start, rules }) {
  const pairs = rules.filter(({ symbols }) => symbols.length === 2 && symbols.every(isName));
  const leaves = rules.filter(({ symbols }) => symbols.length === 1 && !isName(symbols[0]));
  const other = rules.find((rule) => !pairs.includes(rule) && !leaves.includes(rule));
  if (other) throw new Error(`a rule of ${other.name} is not in Chomsky normal form`);

  return (input) => {
    // trees[from][to] has a tree for each name that derives that part of the input.
    const trees = input.map(() => []);
    for (let to = 1; to <= input.length; to++) {
      for (let from = to - 1; from >= 0; from--) {
        const cell = (trees[from][to] = new Map());
        for (const { name, symbols } of to - from === 1 ? leaves : []) {
          if (symbols[0].literal === input[from]) cell.set(name, { name, children: [input[from]] });
        }
        for (let middle = from + 1; middle < to; middle++) {
          for (const { name, symbols } of pairs) {
            const children = [trees[from][middle].get(symbols[0]), trees[middle][to].get(symbols[1])];
            if (children.every(Boolean)) cell.set(name, { name, children });
          }
        }
      }
    }
    const tree = trees[0]?.[input.length].get(start);
    if (!tree) throw new Error("the input is not in the language");
    return tree;
  };
}

demo({
  makeParser,
  source: new URL("../list.bnf", import.meta.url),
  grammar,
  recipes,
  input: process.argv[2] ?? "[-1,2]",
});
