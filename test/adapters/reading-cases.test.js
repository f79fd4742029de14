// The cases in test/cases/reading, through the command.
import { describe, expect, test } from "vitest";
import { denull } from "../support/command.js";
import { casePath, expected } from "../support/files.js";
import { accepts } from "../support/language.js";

const cases = expected("reading").filter(([file]) => file !== "separator.y");

describe.each(cases)("%s", (file, { accept, reject, says, flags = [], form, warningsAtMost }) => {
  const run = (...args) => denull([casePath(`reading/${file}`), ...(form ? ["--form", form] : []), ...args]);

  test.runIf(says)("says what is wrong", () => expect(run().stderr).toMatch(new RegExp(says)));

  test.runIf(warningsAtMost)("gives few warnings", () => {
    const { status, stderr } = run();
    expect(status).toBe(0);
    expect(stderr.match(/^warning/gm)?.length ?? 0).toBeLessThanOrEqual(warningsAtMost);
  });

  test.runIf(accept && file !== "continuation.ebnf")("has its language, and a default output", () => {
    const json = JSON.parse(run(...flags, "--to", "json").stdout);
    expect(accept.filter((input) => !accepts(json, input))).toEqual([]);
    expect(reject.filter((input) => accepts(json, input))).toEqual([]);
    expect(run(...flags).status).toBe(0);
  });

  // Its second line could as well be a heading.
  test.runIf(file === "continuation.ebnf")("warns of the line", () => expect(run().stderr).toMatch(/skipped-text/));
});
