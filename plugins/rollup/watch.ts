/** Keeps the files that a grammar includes under the host's watch, also while the grammar has a fault. */
import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { readText } from "../../src/node/files.js";
import type { Context, DevServer } from "./host.js";

export class Includes {
  /** The files of each grammar, from the start of its compilation until that succeeds. */
  private readonly unfinished = new Map<string, Set<string>>();

  /** Runs `compile` with a function that reads an included file. */
  reading<Result>(grammar: string, context: Context, compile: (readFile: (path: string) => string) => Result): Result {
    const files = new Set([resolve(grammar)]);
    this.unfinished.set(grammar, files);
    const result = compile((path) => {
      const file = resolve(path);
      files.add(file);
      context.addWatchFile(file);
      // Vite cannot watch a file that is yet to be made.
      if (!existsSync(file) && existsSync(dirname(file))) context.addWatchFile(dirname(file));
      return readText(file);
    });
    this.unfinished.delete(grammar);
    return result;
  }

  /** Vite's dev server neither keeps the watched files of a module that failed, nor reloads a page that lacks it. */
  retryOnChange({ watcher, ws }: DevServer): void {
    watcher.on("all", (_, changed) => {
      for (const [grammar, files] of this.unfinished) {
        if (!files.has(changed)) continue;
        watcher.emit("change", resolve(grammar));
        ws.send({ type: "full-reload" });
      }
    });
  }
}
