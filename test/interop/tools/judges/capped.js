import { join } from "node:path";
import { run } from "../../../support/files.js";

const MEMORY_KB = 2 * 1024 * 1024;

/** Runs a tool with a cap on its memory, and kills it when its time is up. Some grammars make a tool run away. */
export function capped(command, args, options) {
  const script = `ulimit -c 0 && ulimit -d ${MEMORY_KB} && exec "$@"`;
  return run("bash", ["-c", script, "bash", command, ...args], {
    timeout: 60_000,
    killSignal: "SIGKILL",
    ...options,
  });
}

/** The same, for a tool that has to succeed. It gives what the tool printed. */
export function outputOf(command, args, options) {
  const { status, stdout, stderr } = capped(command, args, options);
  if (status !== 0) throw new Error(`${command} failed with status ${status}:\n${stderr}`);
  return stdout;
}

/**
 * Asks a judge of this folder about jobs of the shape `{ grammar, texts }`. Each answer is `{ accepted }`, a list of
 * those texts, or `{ error }` if the tool does not take the grammar. `log` is what the tool printed meanwhile.
 */
export function ask(judge, jobs) {
  const input = JSON.stringify(jobs);
  const { status, stdout, stderr } = capped(process.execPath, [join(import.meta.dirname, "ask.js"), judge], { input });
  if (status !== 0) throw new Error(`${judge} failed with status ${status}:\n${stderr}`);
  return { answers: JSON.parse(stdout), log: stderr };
}
