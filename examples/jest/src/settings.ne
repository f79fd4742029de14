# Settings such as `width = 80, quiet`. A name without a value is true.
@{% const lexer = require("./lexer.js"); %}
@lexer lexer

settings -> _ setting ("," _ setting {% (d) => d[2] %}):* {% ([, first, others]) => Object.fromEntries([first, ...others]) %}
setting  -> %name _ value:? {% ([name, , value]) => [name.text, value === null ? true : value] %}
value    -> "=" _ %number _ {% (d) => Number(d[2].text) %}
_        -> %space:? {% () => null %}
