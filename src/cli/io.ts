import { enforceFileSize, readText } from "../node/files.js";
import { decode } from "../notation/reading/text.js";

export interface Streams {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: { write(text: string): unknown };
  readonly stderr: { write(text: string): unknown };
}

/** A fault in how the command was called, and not in the grammar. */
export class UsageError extends Error {}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
};

/** Runs a file operation, and says in plain words why it failed. */
export function access<Result>(verb: "read" | "write", file: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw new UsageError(`cannot ${verb} ${file}: ${REASONS[code ?? ""] ?? message}`);
  }
}

export async function readInput(file: string | undefined, streams: Streams): Promise<string> {
  if (file !== undefined) return access("read", file, () => readText(file));
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of streams.stdin) {
    enforceFileSize((size += chunk.length), undefined);
    chunks.push(chunk);
  }
  return decode(Buffer.concat(chunks));
}
