import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable, times } from "./measure.js";

const script = fileURLToPath(new URL("../support/long-list.js", import.meta.url));

export function benchLists() {
  const limits = { timeout: 120_000, killSignal: "SIGKILL" };
  const row = (tool, kind, count) => {
    const timeOf = (items) =>
      JSON.parse(execFileSync(process.execPath, ["--max-old-space-size=512", script, tool, kind, items], limits)).time;
    const [half, whole] = [timeOf(count / 2), timeOf(count)];
    return [kind, tool, count, `${whole.toFixed(0)} ms`, times(whole / half)];
  };
  printTable("Long inputs to transformed grammars, in a heap of 512 MB", [
    ["input", "parser", "items", "time", "to half as many"],
    row("nearley", "enclosed", 100_000),
    row("nearley", "trailing", 20_000),
    row("denull", "trailing", 200_000),
    row("denull", "two lists", 200_000),
    row("denull", "right recursion", 100_000),
    row("denull", "sql-formatter", 20_000),
    row("denull", "pgsql-ast-parser", 40_000),
  ]);
}
