// The cases in test/cases/reading, through the command.
import { expect, test } from "vitest";
import { denull } from "../support/command.js";
import { casePath, expected } from "../support/files.js";
import { accepts } from "../support/language.js";

const casesWith = (key) => expected("reading").filter(([, wanted]) => key in wanted);
const run = (file, form, ...args) => denull([casePath(`reading/${file}`), ...(form ? ["--form", form] : []), ...args]);

test.each(casesWith("says"))("%s says what is wrong", (file, { form, says }) => {
  expect(run(file, form).stderr).toMatch(new RegExp(says));
});

test.each(casesWith("warningsAtMost"))("%s gives few warnings", (file, { form, warningsAtMost }) => {
  const { status, stderr } = run(file, form);
  expect(status).toBe(0);
  expect(stderr.match(/^warning/gm)?.length ?? 0).toBeLessThanOrEqual(warningsAtMost);
});

test.each(casesWith("accept").filter(([file]) => file !== "continuation.ebnf"))(
  "%s has its language, in its default output too",
  (file, { accept, reject, form, flags = [] }) => {
    const { status, stdout } = run(file, form, ...flags);
    expect(status).toBe(0);
    for (const json of [
      run(file, form, ...flags, "--to", "json"),
      denull([...flags, "--to", "json"], { input: stdout }),
    ]) {
      expect([...accept, ...reject].filter((input) => accepts(JSON.parse(json.stdout), input))).toEqual(accept);
    }
  },
);

test("continuation.ebnf gets a warning, since its second line could as well be a heading", () => {
  expect(run("continuation.ebnf").stderr).toMatch(/skipped-text/);
});
