{{ const OPEN = "("; }}
{ let depth = 0; }

// A list (of values
value "value" = list / text / word
list = "(" _ @value|1..3, ("," _)| _ ")" { return { items: [] }; }
text = '"' chars:(!["\\] . / "\\" @.)* '"'
word = $("nil"i / [\p{Lu}]|2| / [x-z)]i+)
_ = [ \t]*
