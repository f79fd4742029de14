# Settings files: sections of keys and values.
@builtin "whitespace.ne"
@{%
const second = (d) => d[1];
%}

separated[ITEM, MARK] -> $ITEM (_ $MARK _ $ITEM {% (d) => d[3] %}):* {% ([head, tail]) => [head, ...tail] %}

file -> section:* {% id %}
section -> "[" key "]" newline entry:* {% (d) => ({ name: d[1], entries: d[4] }) %}
entry -> key _ "=" _ value newline {% (d) => [d[0], d[4]] %}
value -> number {% id %}
       | text {% id %}
       | "true"i {% () => true %}
       | "false"i {% () => false %}
       | "(" separated[value, ","]:? ")" {% second %}
key -> [a-z] [a-z0-9_]:* {% ([first, rest]) => first + rest.join("") %}
number -> "-":? [0-9]:+ ("." [0-9]:+):? {% (d) => Number(d.flat(3).join("")) %}
text -> "\"" [^"]:* "\"" {% (d) => d[1].join("") %}
newline -> "\r":? "\n" {% () => null %}
