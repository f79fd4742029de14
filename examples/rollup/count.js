// Counts the rules of the example's grammar, before and after epsilon is removed.
import { readGrammar, removeEpsilon, toJson } from "denull";
import { readFileSync } from "node:fs";

const before = readGrammar(readFileSync(new URL("src/call.ne", import.meta.url), "utf8"), { format: "nearley" });
for (const [when, grammar] of Object.entries({ before, after: removeEpsilon(before) })) {
  const { rules } = toJson(grammar);
  console.log(
    `${when}: ${rules.length} rules, ${rules.filter((rule) => rule.symbols.length === 0).length} of them empty`,
  );
}
