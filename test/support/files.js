import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const casePath = (path) => join(root, "test/cases", path);
export const readCase = (path) => readFileSync(casePath(path), "utf8");
export const expected = (folder) => Object.entries(JSON.parse(readCase(`${folder}/expected.json`)));

/** A folder with these files, for one test. It lies in the project, so that its files can import the packages. */
export function scratch(files = {}, parent = join(root, ".scratch")) {
  mkdirSync(parent, { recursive: true });
  const folder = mkdtempSync(join(parent, "test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    timeout: 280_000,
    killSignal: "SIGKILL",
    ...options,
  });
  if (error && error.code !== "EPIPE") throw error;
  return { status, stdout, stderr };
}

export const binOf = (name) => join(root, JSON.parse(readFileSync(join(root, "package.json"), "utf8")).bin[name]);

/** Launches the built command, under a heap of 1 GB. */
export function denull(args, options) {
  return run(process.execPath, ["--max-old-space-size=1024", binOf("denull"), ...args], options);
}

/** The first diagnostic of the GrammarError that a call throws. */
export function faultOf(call) {
  try {
    call();
  } catch (error) {
    if (error.name === "GrammarError") return error.diagnostics[0];
    throw error;
  }
  throw new Error("the call did not throw");
}
