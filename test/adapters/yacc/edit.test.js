import { readGrammar, toJson, writeGrammar } from "denull";
import { expect, test } from "vitest";
import { denull } from "../../support/command.js";
import { readCase } from "../../support/files.js";

const convert = (input, ...flags) => denull(["--from", "yacc", ...flags], { input });
const rules = (text) => convert(`%token A B\n%%\n${text}\n`);

test("only the rules that must change do, and nothing is said to be lost", () => {
  const input = `%{\nint n;\n%}\n${readCase("operators/sum.y")}%%\nint main() {}\n`;
  const stdout = input
    .replace("sums ';' ;", "sums ';' | ';' ;")
    .replace("%empty | sums sum ',' ;", "sums sum ',' | sum ',' ;");
  expect(convert(input)).toEqual({ status: 0, stdout, stderr: "" });
});

test.each([
  ["renumbers", "s: o A B { f($2, $<t>3, @3); };\no: B | ;", "| A B { f($1, $<t>2, @2); }"],
  ["leaves strings and comments", 's: o A { f("$2", $2); /* $1 */ };\no: B | ;', '| A { f("$2", $1); /* $1 */ }'],
  ["keeps %prec and names", "s: o A[x] %prec B { f($x); };\no: B | ;", "| A[x] %prec B { f($x); }"],
  [
    "puts in an empty rule's constant",
    "s: A o { $$ = f($1, $2); };\no: B | { $$ = NULL; };",
    "| A { YYSTYPE yyempty2 = NULL; $$ = f($1, yyempty2); }",
  ],
  ["keeps the value of a rule without an action", "s: o A;\no: B | { $$ = 0; };", "| A { $$ = 0; }"],
  ["takes the remark away with the empty rule", "s: A o;\no: /* empty */ | B;", "o: B;"],
])("%s", (_, before, after) => {
  expect(rules(before)).toEqual({ status: 0, stdout: expect.stringContaining(after), stderr: "" });
});

test.each([
  ["a value that the empty rule computes", "s: A o { f($2); };\no: B | { $$ = make(); };", "3:6"],
  ["the place of a symbol that is gone", "s: A o { f(@2); };\no: B | ;", "3:8"],
  ["its name", "s: A o[x] { f($x); };\no: B | ;", "3:11"],
  ["an empty rule that has an effect", "s: A m B;\nm: { depth++; };", "3:6"],
  ["an action that counts back", "s: A o t;\no: B | ;\nt: B { f($0); };", "5:6"],
])("warns of %s, at the rule", (_, text, place) => {
  expect(rules(text).stderr).toMatch(new RegExp(`^warning\\[actions-dropped\\].*\\n.*:${place}\\n`));
});

test("an action in the middle has a number, and its copies get a warning", () => {
  const { stdout, stderr } = rules("s: o A { g($2); } B { f($3, $4); };\no: B | ;");
  expect(stdout).toContain("| A { g($1); } B { f($2, $3); }");
  expect(stderr).toMatch(/^warning\[target-refuses\].*\n.*:3:8\n/);
});

test("the precedence of an empty rule is not lost silently", () => {
  expect(rules("s: A o;\no: B | %prec A;").stderr).toMatch(/^warning\[precedence-dropped\].*\n.*:3:6\n/);
});

test.each([
  ["%union { double n; }\n%type <n> o", "{ YYSTYPE yyempty2; yyempty2.n = 2; f(yyempty2.n / 4); }"],
  ["%define api.value.type union\n%type <double> o", "{ double yyempty2 = 2; f(yyempty2 / 4); }"],
])("a constant gets its symbol's type, with %j", (header, action) => {
  expect(convert(`${header}\n%%\ns: 'a' o { f($2 / 4); };\no: 'b' { $$ = 1; } | { $$ = 2; };\n`).stdout).toContain(
    action,
  );
});

test("an option's helper has the type and the name of its symbol", () => {
  const { stdout } = convert(
    "%type <n> o\n%%\ns: o 'x' { f($o); };\no: %empty { $$ = 0; } | 'y';\n",
    "--form",
    "non-nullable",
  );
  expect(stdout).toMatch(
    /^%type <n> o o_opt\n%%\ns: o_opt\[o\] 'x' \{ f\(\$o\); \};\n[^]*o_opt: %empty \{ \$\$ = 0; \} \| o;/,
  );
});

test("%type follows the names", () => {
  const { stdout } = convert(
    "%token A\n%type <n> s gone\n%type <m> too\n%%\ns: s gone too A | %empty;\ngone: ;\ntoo: ;\n",
  );
  expect(stdout.split("%%")[0].replace(/ +$/m, "")).toBe("%token A\n%type <n> s s_nonempty\n");
});

test("another format still says that the actions are left out", () => {
  expect(convert(readCase("operators/sum.y"), "--to", "bnf").stderr).toMatch(/actions-dropped[^]*precedence-dropped/);
});

test("a comment may stand before %%", () => {
  const { rules } = toJson(readGrammar(readCase("reading/separator.y")));
  expect(rules).toMatchObject([{ name: "s", symbols: [{ token: "A" }] }]);
});

test("'a' and \"a\" are two tokens", () => {
  const grammar = readGrammar(`%%\ns: 'a' | "a" | "b";\n`);
  expect(toJson(grammar).rules.map(({ symbols }) => symbols[0])).toEqual([
    { literal: "a" },
    { token: '"a"' },
    { literal: "b" },
  ]);
  expect(writeGrammar(grammar, "yacc")).toContain(`  : 'a'\n  | "a"\n`);
});
