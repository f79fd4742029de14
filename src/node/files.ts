import { chmodSync, lstatSync, readFileSync, readlinkSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { enforce } from "../grammar/limits.js";
import { decode } from "../notation/reading/text.js";

/** No encoding that is read takes more than three bytes for a UTF-16 unit. */
export function enforceFileSize(bytes: number, file: string | undefined): void {
  enforce("fileSize", bytes / 3, undefined, { source: { file, text: "" }, start: 0, end: 0 });
}

export function readText(file: string): string {
  enforceFileSize(statSync(file).size, file);
  return decode(readFileSync(file));
}

/** Writes a file whole or not at all: the text goes to a new file, which then takes the old one's place. */
export function writeWhole(file: string, text: string): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, and has nothing to lose.
  if (existing && !existing.isFile()) return writeFileSync(file, text);
  let target = file;
  while (lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink())
    target = resolve(dirname(target), readlinkSync(target));
  const temporary = join(dirname(target), `.denull-${process.pid}.tmp`);
  try {
    writeFileSync(temporary, text);
    if (existing) chmodSync(temporary, existing.mode);
    renameSync(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
}
