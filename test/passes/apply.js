import { defineGrammar } from "../../src/adapters/define.js";
import { allRules, withRules } from "../../src/grammar/grammar.js";
import { showSymbol } from "../../src/grammar/symbol.js";

const SETTINGS = { strategy: "compact", dropEmpty: false, prune: false, maxSize: 10_000 };

/** Runs a pass on a grammar such as `{ S: "a S | ε" }`, and gives the result written the same way. */
export function apply(pass, definitions, settings = {}) {
  const { rules, weighted } = pass(defineGrammar(definitions), { ...SETTINGS, ...settings });
  const side = ({ symbols, weight }) => (symbols.map(showSymbol).join(" ") || "ε") + (weighted ? ` [${weight}]` : "");
  return Object.fromEntries([...rules].map(([name, list]) => [name, list.map(side).join(" | ")]));
}

/** The pass, run on a grammar whose rules have these weights, in order. */
export const withWeights = (weights, pass) => (grammar, settings) => {
  const rules = allRules(grammar).map((rule, index) => ({ ...rule, weight: weights[index] }));
  return pass({ ...withRules(grammar, rules), weighted: true }, settings);
};

/** The pass, run on a grammar in which every derivation is a result, as in one with actions. */
export const withResults = (pass) => (grammar, settings) => pass({ ...grammar, keepsResults: true }, settings);
