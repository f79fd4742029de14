// Runs a grammar.js with tree-sitter's own functions, and prints its grammar.json.
const { resolve } = require("node:path");

/** The `$` of a rule. tree-sitter has it as a native addon, which does not build for this version of Node. */
function RuleBuilder(names) {
  const get = (_, name) => {
    const symbol = { type: "SYMBOL", name };
    const isKnown = !names || Object.hasOwn(names, name);
    return isKnown ? symbol : Object.assign(new ReferenceError(`Undefined rule '${name}'`), { symbol });
  };
  return new Proxy({}, { get });
}

require.cache[require.resolve("tree-sitter-cli/lib/api/binding.js")] = { loaded: true, exports: { RuleBuilder } };
Object.assign(globalThis, require("tree-sitter-cli/lib/api/dsl.js"));
console.log(JSON.stringify(require(resolve(process.argv[2]))));
