json = _ @value _
value = object / array / string / number / "true" { return true; } / "false" { return false; } / "null" { return null; }
object = "{" _ pairs:pair|.., _ "," _| _ "}" {
    const result = {};
    for (const [key, value] of pairs) result[key] = value;
    return result;
  }
pair = @string _ ":" _ @value
array = "[" _ @value|.., _ "," _| _ "]"
string = all:$('"' ([^"\\\n] / "\\" .)* '"') { return all.includes("\\") ? JSON.parse(all) : all.slice(1, -1); }
number = all:$("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [-+]? [0-9]+)?) { return Number(all); }
_ = [ \t\n\r]*
