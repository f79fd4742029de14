// JSON. Unlike JSON.parse, this keeps the place of every member, in options.places.

{
  function remember(holder, members) {
    options.places.set(holder, { whole: options.build.span(range()), members });
    return holder;
  }
}

Text = _ @Any _

Value "a JSON value"
  = String / Number / "true" { return true; } / "false" { return false; } / "null" { return null; }

Any = Object / Array / Value

Placed = value:Any { return { value, span: options.build.span(range()) }; }

Object
  = "{" Enter _ members:Member|.., _ "," _| _ Leave "}" {
      const object = Object.fromEntries(members.map(({ key, value }) => [key, value]));
      return remember(object, new Map(members.map(({ key, span }) => [key, span])));
    }

Member = key:Key _ ":" _ placed:Placed { return { key, ...placed }; }

Key "a key in double quotes" = String

Array
  = "[" Enter _ items:Placed|.., _ "," _| _ Leave "]" {
      return remember(items.map(({ value }) => value), new Map(items.map(({ span }, index) => [index, span])));
    }

String = '"' ([^"\\\0-\x1f]+ / "\\" (["\\/bfnrt] / "u" [0-9a-f]i|4|))* '"' { return JSON.parse(text()); }

Number = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ("e"i [+-]? [0-9]+)? { return Number(text()); }

Enter = &{ return options.enter(offset()); }
Leave = &{ return options.leave(); }

_ "space" = [ \t\n\u00a0]*
