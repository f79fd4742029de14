/** Grammars whose TypeScript from nearleyc passes the strictest settings, each with something that could trip ours. */
const grammar = (block, rules) => `@preprocessor typescript\n@{%\n${block}\n%}\n${rules}\n`;

export const TYPESCRIPT_GRAMMARS = {
  "context.ne": grammar(
    "",
    `main -> "a" b:? c:* {% ([a, b], at, reject) => (at ? reject : [a, b]) %} | "x" b:? {% function (d) { return [this.name, d]; } %}
    b -> "b":+ {% (d) => d[0].length %}\nc -> "c"i`,
  ),
  "unused.ne": grammar(
    `const nuller = () => null;\nfunction first(d: any[]) { return d[0]; }\nconst make = (n: number) => () => n;
    const odd = { test: (x: any) => x === 1 };\nconst two = 2;`,
    `main -> "a" _ word e {% () => null %}\n_ -> " ":* {% nuller %}\nword -> "w" {% first %} | %odd lost {% make(two) %}\nlost -> lost "x"
    e -> null {% () => two %} | "e"`,
  ),
  "types.ne": grammar(
    `const text = (token: NearleyToken): string => token.value;
    const lexer: NearleyLexer = { reset() {}, next: () => undefined, save: () => 0, formatError: () => "", has: () => true };
    namespace Marks { export const none = 0; }\nlet depth = Marks.none;`,
    `@lexer lexer\nmain -> %open enter %word:? "close" {% (d) => text(d[0]) %}\nenter -> null {% () => depth++ %}`,
  ),
  "ignored.ne": grammar("", 'main -> "a":? "b" {%\n// @ts-ignore\n(d) => unknown(d)\n%}'),
  "large.ne": grammar(
    "",
    `main -> "a" e "b" at {% (d) => d %}\ne -> ${"n ".repeat(80)} {% (d, at) => [d, at] %}\nn -> null {% () => 1 %}\nat -> null {% (_, at) => at %}`,
  ),
};

export const STRICT_FLAGS = ["--strict", "--noUnusedLocals", "--noUnusedParameters", "--noImplicitReturns", "--noEmit"];
