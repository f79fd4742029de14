// What NLTK's CFG.fromstring and PCFG.fromstring read. Comments and prose have been blanked out.

{
  const { build, heads } = options;
  const CURE = "a right side has names, quoted words without escapes, and one probability such as [0.5]";
}

File = Blank @(@(Start / Rule) Blank)*

Start = "%" [ \t]* "start" [ \t]+ start:HeadName _ End { return { start }; }

Rule
  = head:HeadName Blank Arrow _ sides:Side|1.., "|" _| End { return { sides: sides.map((side) => ({ ...head, ...side })) }; }
  / . { build.stray(range().start, "a rule starts with a name and `->`"); }

HeadName = name:Name { return { name, nameSpan: build.span(range()) }; }

Arrow = [-=]|1..3| ">" / [→⟶⇒]

End = &"\n" / !. / "" { build.stray(offset(), CURE); }

// NLTK takes the probability anywhere in a right side.
Side
  = before:(@Symbol _)* weight:(@Weight _)? after:(@Symbol _)* {
      return { body: build.sequence(range(), [...before, ...after]), weight: weight ?? undefined };
    }

Symbol
  = ("%empty"i / "\0"+) { return build.literal(range(), ""); }
  / name:Name { return build.name(range(), name, true); }
  / body:('"' @$[^"\n]* '"' / "'" @$[^'\n]* "'") { return build.literal(range(), body); }

Weight
  = "[" _ digits:$(([0-9]+ ("." [0-9]*)? / "." [0-9]+) ("e"i [+-]? [0-9]+)?) _ "]" {
      return Number(digits) < Infinity ? Number(digits) : build.refuse(range(), "is too large for a weight");
    }

Name = $([\p{L}\p{N}_/] (!Arrow [\p{L}\p{N}\p{M}_/^<>$-])*)

// A rule ends before the line that starts the next. A backslash joins two lines.
_ = ([ \t] / "\\" [ \t]* &("\n" / !.) / "\n" !{ return heads.has(offset()); })*

Blank = [ \t\n]*
