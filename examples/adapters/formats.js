import { defineGrammar, fromJson, readGrammar, removeEpsilon, toJson, writeGrammar } from "denull";

// From text. Without `format`, the text decides.
const list = readGrammar('<list> ::= "[" <items> "]"\n<items> ::= "x" <items> | ε', { format: "bnf" });
console.log(writeGrammar(removeEpsilon(list), "bnf"));

// From an object. The first key is the start, and an empty alternative is epsilon.
const textbook = removeEpsilon(defineGrammar({ B: "A z A", A: "a |" }));
console.log(writeGrammar(textbook, "ebnf"));

// To and from the JSON form, which a parser of your own can walk.
const data = toJson(textbook);
console.log(`${data.rules.length} rules, of which the first is ${JSON.stringify(data.rules[0])}\n`);
console.log(writeGrammar(fromJson(data), "yacc"));
