// Runs the other programs that the interop tests need. One that is missing fails the test, and never skips it.
import { run } from "./files.js";

/** Debian's packages install their modules for this interpreter, whichever one comes first on the PATH. */
const PYTHON = process.env.DENULL_PYTHON ?? "/usr/bin/python3";

function missing(what, debianPackage) {
  return new Error(`${what} is not installed: install the Debian package ${debianPackage}`);
}

/** Runs a program that comes in a Debian package, and gives its status and output. */
export function program(command, debianPackage, args, options) {
  try {
    return run(command, args, options);
  } catch (error) {
    throw error.code === "ENOENT" ? missing(command, debianPackage) : error;
  }
}

/** Runs a Python script with `input` as JSON on its standard input, and gives the JSON that it prints. */
export function python(script, input = null) {
  const { status, stdout, stderr } = program(PYTHON, "python3", ["-X", "utf8", "-c", script], {
    input: JSON.stringify(input),
  });
  const module = /^ModuleNotFoundError: No module named '(\w+)/m.exec(stderr)?.[1];
  if (module) throw missing(`the Python module ${module}`, `python3-${module}`);
  if (status !== 0) throw new Error(`the Python script failed:\n${stderr}`);
  return JSON.parse(stdout);
}
