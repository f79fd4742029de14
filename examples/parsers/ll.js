import { demo } from "./demo.js";
import grammar, { recipes } from "./sum.bnf";

const isName = (symbol) => typeof symbol === "string";

/** Terminals are single characters here, so a lookahead is a string of two. It is shorter where the input ends. */
const join = (heads, tails) => [...heads].flatMap((head) => [...tails].map((tail) => (head + tail).slice(0, 2)));

/** For each name, the rule to take on each lookahead. */
function makeTable({ start, rules }) {
  const [first, follow, table] = [Set, Set, Map].map((Kind) => new Map(rules.map(({ name }) => [name, new Kind()])));
  const firstOf = (symbols) => symbols.reduce((all, symbol) => join(all, first.get(symbol) ?? [symbol.literal]), [""]);
  follow.get(start).add("");
  for (let changed = true; changed;) {
    changed = false;
    const grow = (set, items) => items.forEach((item) => (changed = set.size < set.add(item).size || changed));
    for (const { name, symbols } of rules) {
      grow(first.get(name), firstOf(symbols));
      symbols.forEach((symbol, at) => {
        if (isName(symbol)) grow(follow.get(symbol), join(firstOf(symbols.slice(at + 1)), follow.get(name)));
      });
    }
  }
  for (const { name, symbols } of rules) {
    for (const lookahead of new Set(join(firstOf(symbols), follow.get(name)))) {
      if (table.get(name).has(lookahead)) throw new Error(`${name} has two rules for "${lookahead}"`);
      table.get(name).set(lookahead, symbols);
    }
  }
  return table;
}

function makeParser(json) {
  const empty = json.rules.find(({ symbols }) => symbols.length === 0);
  if (empty) throw new Error(`a rule of ${empty.name} is empty`);
  const table = makeTable(json);

  return (input) => {
    const root = [];
    const stack = [[json.start, root]];
    let at = 0;
    while (stack.length > 0) {
      const [symbol, siblings] = stack.pop();
      const symbols = isName(symbol) && table.get(symbol).get(input.slice(at, at + 2).join(""));
      if (symbols) {
        const children = [];
        siblings.push({ name: symbol, children });
        stack.push(...symbols.map((next) => [next, children]).reverse());
      } else if (!isName(symbol) && symbol.literal === input[at]) {
        siblings.push(input[at++]);
      } else {
        throw new Error(`syntax error at ${at}`);
      }
    }
    if (at < input.length) throw new Error(`syntax error at ${at}`);
    return root[0];
  };
}

demo({
  makeParser,
  source: new URL("../sum.bnf", import.meta.url),
  grammar,
  recipes,
  input: process.argv[2] ?? "1-2+~3",
});
