@{%
const lexer = require("moo").compile({
  space: { match: /\s+/, lineBreaks: true },
  number: /-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?/,
  string: /"(?:\\.|[^"\\\n])*"/,
  "{": "{", "}": "}", "[": "[", "]": "]", ",": ",", ":": ":", true: "true", false: "false", null: "null",
});
const text = (token) => (token.text.includes("\\") ? JSON.parse(token.text) : token.text.slice(1, -1));
function object(first, rest) {
  const result = { [first[0]]: first[1] };
  for (const [key, value] of rest) result[key] = value;
  return result;
}
%}
@lexer lexer

json -> _ value _ {% (d) => d[1] %}
value -> "{" _ "}" {% () => ({}) %}
       | "{" _ pair (_ "," _ pair {% (d) => d[3] %}):* _ "}" {% (d) => object(d[2], d[3]) %}
       | "[" _ "]" {% () => [] %}
       | "[" _ value (_ "," _ value {% (d) => d[3] %}):* _ "]" {% (d) => [d[2], ...d[3]] %}
       | %string {% (d) => text(d[0]) %}
       | %number {% (d) => Number(d[0].text) %}
       | "true" {% () => true %}
       | "false" {% () => false %}
       | "null" {% () => null %}
pair -> %string _ ":" _ value {% (d) => [text(d[0]), d[4]] %}
_ -> %space:? {% () => null %}
