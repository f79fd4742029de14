import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { printTable, times } from "./measure.js";

const script = fileURLToPath(new URL("../support/long-list.js", import.meta.url));

export function benchLists() {
  const timeOf = (kind, count) =>
    JSON.parse(execFileSync(process.execPath, ["--max-old-space-size=512", script, kind, count])).time;
  const row = (title, kind, count) => {
    const [half, whole] = [timeOf(kind, count / 2), timeOf(kind, count)];
    return [title, count, `${whole.toFixed(0)} ms`, times(whole / half)];
  };
  printTable("Long lists, in a heap of 512 MB", [
    ["rule", "items", "time", "to half as many"],
    row('"[" [a-z]:* "]"', "enclosed", 100_000),
    row("[a-z]:*", "trailing", 20_000),
  ]);
}
