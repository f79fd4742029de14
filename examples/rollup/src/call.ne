@builtin "whitespace.ne"

call -> name _ "(" _ arguments ")" {% ([name, , , , args]) => ({ name, args }) %}

arguments -> null {% () => [] %}
           | argument _ ("," _ argument _):* {% ([first, , rest]) => [first, ...rest.map((more) => more[2])] %}

argument -> call {% id %}
          | "-":? [0-9]:+ {% ([minus, digits]) => (minus ? -1 : 1) * Number(digits.join("")) %}

name -> [a-z]:+ {% ([letters]) => letters.join("") %}
