// Parses a list of so many items in a process of its own, and prints the result's length and the milliseconds.
import { transformNearley } from "denull/nearley";
import nearley from "nearley";
import { stockGrammar } from "./nearley.js";

const [kind, count] = process.argv.slice(2);
const [text, open, close] = kind === "enclosed" ? ['main -> "[" [a-z]:* "]"', "[", "]"] : ["main -> [a-z]:*", "", ""];
const parser = new nearley.Parser(nearley.Grammar.fromCompiled(transformNearley(stockGrammar(text))));
const start = performance.now();
const [result] = parser.feed(open + "a".repeat(count) + close).results;
console.log(JSON.stringify({ length: result.find(Array.isArray).length, time: performance.now() - start }));
