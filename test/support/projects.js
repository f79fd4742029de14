/** Small projects that must work in every host. Each has a `main.ne`, which parses `input` as `result`. */
import { readdirSync } from "node:fs";
import { casePath, expected, readCase } from "./files.js";

/** The files of test/cases/plugin, by their paths. */
export const CASE_FILES = Object.fromEntries(
  readdirSync(casePath("plugin"), { recursive: true })
    .filter((name) => name.endsWith(".ne"))
    .map((name) => [name, readCase(`plugin/${name}`)]),
);

/** A grammar whose result is the value of an expression, which can use what the block declares. */
const valueOf = (block, expression, preprocessor) =>
  `${preprocessor ? `@preprocessor ${preprocessor}\n` : ""}@{%\n${block}\n%}\nmain -> "a" "!":? {% () => ${expression} %}\n`;

const project = (files, result, input = "a") => ({ files, result, input });

export const PROJECTS = {
  "an import of a local module, without its extension": project(
    {
      "main.ne": valueOf(
        'import one, { two } from "./numbers";\nimport * as all from "./lib";',
        "[one, two, all.three]",
      ),
      "numbers.js": "export default 1;\nexport const two = 2;",
      "lib/index.js": "export const three = 3;",
    },
    [1, 2, 3],
  ),
  "a require of a CommonJS file, which requires another and a package": project(
    {
      "main.ne":
        '@{% const { lexer, sign } = require("./lexer.cjs"); %}\n@lexer lexer\nmain -> %minus:? %digits {% sign %}',
      "lexer.cjs": `#!/usr/bin/env node
        exports.lexer = require("moo").compile({ digits: /[0-9]+/, minus: "-" });
        exports.sign = require("./lib/sign.cjs");`,
      "lib/sign.cjs": "module.exports = ([minus, digits]) => (minus ? -1 : 1) * digits.value; // no newline follows",
    },
    -12,
    "-12",
  ),
  "a require in a CommonJS package, without extensions": project(
    {
      "package.json": "{}",
      "main.ne": valueOf('var one = require("./one"), lib = require("./lib");', "[one, lib.two]"),
      "one.js": "module.exports = 1;",
      "lib/index.js": "exports.two = 2;",
    },
    [1, 2],
  ),
  "a require of ES modules": project(
    {
      "main.ne": valueOf(
        'const { two } = require("./both.js");\nconst one = require("./both.js").default;',
        "[one, two]",
      ),
      "both.js": "export default 1;\nexport const two = 2;",
    },
    [1, 2],
  ),
  "a require of an ES module with a default export alone": project(
    { "main.ne": valueOf('const all = require("./one.js");', "all.default"), "one.js": "export default 1;" },
    1,
  ),
  "names and a namespace from a CommonJS package, as TypeScript has them": project(
    {
      "main.ne": valueOf(
        'const early = typeof compile\nimport { compile, keywords as words } from "moo";\n[].pop();\nimport * as moo from "moo";',
        "[early, typeof words, typeof moo.states]",
        "typescript",
      ),
    },
    ["function", "function", "function"],
  ),
  "a require of an ES module that was compiled to CommonJS": project(
    {
      "main.ne": valueOf(
        'const all = require("./built.cjs"), one = require("./built.cjs").default;',
        "[one, all.default, all.two]",
      ),
      "built.cjs":
        'Object.defineProperty(exports, "__esModule", { value: true });\nexports.default = 1;\nexports.two = 2;',
    },
    [1, 1, 2],
  ),
  "a require of JSON": project(
    {
      "main.ne": valueOf('const words = require("./words.json"), list = require("./list");', "[words, list]"),
      "words.json": '{ "if": 1, "not a name": 2, "plain": 3 }',
      "list.json": "[1, 2]",
    },
    [{ if: 1, "not a name": 2, plain: 3 }, [1, 2]],
  ),
  "an import of JSON and of CommonJS": project(
    {
      "main.ne": valueOf(
        `import list from "./list.json";
        import again from "./list.json" with { type: "json" };
        import { name } from "moo/package.json";
        import one from "./one.cjs";
        import all, { two } from "./two.cjs";`,
        "[list, again, name, one, two, all.two]",
      ),
      "list.json": "[1, 2]",
      "one.cjs": "module.exports = 1;",
      "two.cjs": "Object.assign(exports, { two: 2 });",
    },
    [[1, 2], [1, 2], "moo", 1, 2, 2],
  ),
  "a require in a postprocessor, and of a file in a package": project(
    {
      "main.ne": valueOf("", '[require("./one.cjs"), typeof require("nearley/lib/nearley").Parser]'),
      "one.cjs": "module.exports = 1;",
    },
    [1, "function"],
  ),
  "a function of the grammar's own that is named require": project(
    { "main.ne": valueOf("function require(name) { return name.length; }", 'require("absent")') },
    6,
  ),
  "paths in an included file in another folder": project(
    {
      "main.ne": '@include "parts/word.ne"\nmain -> word {% id %}',
      "parts/word.ne": `@include "../deep/er/mark.ne"
        @{% import { where } from "./where.js"; %}
        word -> "a" mark {% (d) => [where, d[1]] %}`,
      "deep/er/mark.ne": 'mark -> "!":? {% () => require("../where.cjs") %}',
      "where.js": 'export const where = "top";',
      "parts/where.js": 'export const where = "parts";',
      "deep/where.cjs": 'module.exports = "deep";',
    },
    ["parts", "deep"],
  ),
  "a path in an included file that starts at the main grammar, as nearleyc has it": project(
    {
      "main.ne": '@include "parts/word.ne"\nmain -> word {% id %}',
      "parts/word.ne": 'word -> "a" {% () => require("./where.cjs") %}',
      "where.cjs": 'module.exports = "top";',
    },
    "top",
  ),
  "spaces and other alphabets in paths": project(
    {
      "main.ne": '@include "my parts/слово.ne"\nmain -> word {% id %}',
      "my parts/слово.ne": 'word -> "a" {% () => require("./the value.cjs") %}',
      "my parts/the value.cjs": "module.exports = 1;",
    },
    1,
  ),
  "a file that is included twice, and includes the main one": project(
    {
      "main.ne": '@include "a.ne"\n@include "parts/../a.ne"\nmain -> letter {% id %}',
      "a.ne": '@include "main.ne"\n@{% const once = 1; %}\nletter -> "a" {% () => once %}',
    },
    1,
  ),
  "TypeScript, with enums and an import of types alone": project(
    {
      "main.ne": valueOf(
        `import { Absent } from "./absent";
        import type { Token } from "moo";
        import moo = require("moo");
        interface Box<T> { value: T }
        enum Plain { A, B }
        const enum Named { A = "a" }
        class Pair { constructor(public left: number, readonly right?: Absent) {} }
        const box = <T,>(value: T): Box<T> => ({ value });`,
        "[Plain.B, Plain[0], Named.A, new Pair(1).left, box<string>(typeof moo.compile as string)!.value]",
        "typescript",
      ),
    },
    [1, "A", "a", 1, "function"],
  ),
  ...Object.fromEntries(
    ["module", "esmodule"].map((preprocessor) => [
      `@preprocessor ${preprocessor}`,
      project(
        {
          "main.ne": valueOf('import { one } from "./one.js";', "one", preprocessor),
          "one.js": "export const one = 1;",
        },
        1,
      ),
    ]),
  ),
  "a script that a module could not be": project(
    {
      "main.ne": valueOf(
        "function f() { return 1; }\nfunction f() { return 2; }\nundeclaredInGrammar = 3;",
        "[f(), undeclaredInGrammar]",
      ),
    },
    [2, 3],
  ),
  "names that a block declares, which are undeclared outside it": project(
    {
      "main.ne": valueOf(
        "{ let blockOnly = 1; }\nblockOnly = 2;\ntry { throw 1; } catch (require) {}",
        '[blockOnly, typeof require("moo").compile]',
      ),
    },
    [2, "function"],
  ),
  "code that asks where it runs": project(
    {
      "main.ne": valueOf(
        'const moo = typeof module === "object" ? require("moo") : window.moo, isMain = require.main === module, top = this;',
        "[typeof moo.compile, typeof require, isMain, top === globalThis]",
      ),
    },
    ["function", "function", false, true],
  ),
  "an optional module that is not there": project(
    {
      "main.ne": valueOf(
        'let extra; try { extra = require("not-installed"); } catch ({ code }) { extra = code; }',
        "extra",
      ),
    },
    "MODULE_NOT_FOUND",
  ),
  "TypeScript's fields beside private ones and static blocks": project(
    {
      "main.ne": valueOf(
        "class A { constructor() { (this as any).c = 3; } }\nclass B extends A { a = 1; #b = this.a + 1; c!: number; static all = [1]; static { B.all.push(2); } get b() { return this.#b; } }",
        "[new B().b, new B().c, B.all]",
        "typescript",
      ),
    },
    [2, 3, [1, 2]],
  ),
  "a byte order mark, CRLF, and no newline at the end": project(
    {
      "main.ne":
        '\ufeff@include "part.ne"\r\n# a comment\r\nmain -> part\r\n  "!":? {% (d) => // the first\r\n d[0] %}',
      "part.ne": '\ufeffpart -> "a" {% () => `x\r\ny` %}\r\n | "b" # the end',
    },
    "x\ny",
  ),
  "UTF-16": project({ "main.ne": Buffer.from('\ufeffmain -> "é" "!":? {% id %}', "utf16le") }, "é", "é"),
  "text that looks like code": project(
    { "main.ne": 'main -> "</script>`${x}\\"\\\\" "import.meta.env":? {% id %}' },
    '</script>`${x}"\\',
    '</script>`${x}"\\',
  ),
};

/** The cases that have a result and all the projects, each in a folder of its own, for one run of a host. */
export function allProjects() {
  const inFolder = (folder, files) => Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]);
  const projects = Object.values(PROJECTS);
  return {
    files: Object.fromEntries([
      ...inFolder("cases", CASE_FILES),
      ...projects.flatMap(({ files }, index) => inFolder(`project${index}`, files)),
    ]),
    cases: [
      ...expected("plugin").flatMap(([file, data]) => (data.error ? [] : [{ file: `cases/${file}`, ...data }])),
      ...projects.map((project, index) => ({ file: `project${index}/main.ne`, ...project })),
    ],
  };
}
