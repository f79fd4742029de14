import { checkGrammar, formatDiagnostic, GrammarError, readGrammar } from "denull";

// What is wrong with a grammar that can be read comes as a list.
const grammar = readGrammar('doc -> pad:* "go"\npad -> "-":*', { file: "doc.ne" });
for (const finding of checkGrammar(grammar)) {
  if (finding.severity === "warning") console.log(`${formatDiagnostic(finding)}\n`);
}

// One that cannot be read throws.
try {
  readGrammar('doc -> "go" )', { file: "doc.ne" });
} catch (error) {
  if (!(error instanceof GrammarError)) throw error;
  const [{ code, file, line, column }] = error.diagnostics;
  console.log(`${code} at ${file}:${line}:${column}`);
}
