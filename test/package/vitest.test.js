import { join } from "node:path";
import { expect, test } from "vitest";
import { root, run, scratch } from "../support/files.js";
import { allProjects } from "../support/projects.js";

const testFile = (cases) => `
import nearley from "nearley";
import { expect, test } from "vitest";
${cases.map(({ file }, index) => `import grammar${index} from "./${file}";`).join("\n")}
const parse = (grammar, input) => new nearley.Parser(nearley.Grammar.fromCompiled(grammar)).feed(input).results;
${cases
  .map(({ file, input, result }, index) => {
    const [name, text, value] = [file, input, result].map((data) => JSON.stringify(data));
    return `test(${name}, () => expect(parse(grammar${index}, ${text})).toEqual([${value}]));`;
  })
  .join("\n")}`;

function vitest(files) {
  const folder = scratch({
    "vitest.config.js": 'import denull from "denull/rollup";\nexport default { plugins: [denull()] };',
    ...files,
  });
  const program = join(root, "node_modules/vitest/vitest.mjs");
  return run(process.execPath, [program, "run"], { cwd: folder, env: { ...process.env, NO_COLOR: "1" } });
}

test("every case and project holds in Vitest", () => {
  const { files, cases } = allProjects();
  const { status, stdout, stderr } = vitest({ ...files, "all.test.js": testFile(cases) });
  expect(stdout, stderr).toContain(`${cases.length} passed (${cases.length})`);
  expect(stdout + stderr).toContain("undefined-name.ne:2:14");
  expect(status).toBe(0);
});

test("Vitest shows a fault, and an exception, in the included file that has it", () => {
  const { status, stderr } = vitest({
    "faulty.test.js": testFile([{ file: "faulty.ne", input: "a", result: 1 }]),
    "faulty.ne": '@include "parts/faulty.ne"',
    "parts/faulty.ne": '\nmain -> "a" )',
    "throws.test.js": testFile([{ file: "throws.ne", input: "a", result: 1 }]),
    "throws.ne": '@include "parts/throws.ne"',
    "parts/throws.ne": '\n\nmain -> "a" {% () => { throw new Error("thrown"); } %}',
  });
  expect(stderr).toMatch(/parts\/faulty\.ne:2:13\n *2 \| main -> "a" \)/);
  expect(stderr).toMatch(/Error: thrown\n.*parts\/throws\.ne:3:/);
  expect(status).toBe(1);
});
