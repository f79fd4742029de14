import { describe, expect, test } from "vitest";
import { faultOf } from "../support/files.js";
import { accepts } from "../support/language.js";
import { read } from "../support/reading.js";

/** Each row is a title, a text, what it accepts, what it refuses, and the codes of its warnings. */
function reads(format, rows) {
  test.each(rows)("%s", (_, text, accept, reject, codes = []) => {
    const result = read(text, format);
    expect(accept.filter((input) => !accepts(result.json, input))).toEqual([]);
    expect(reject.filter((input) => accepts(result.json, input))).toEqual([]);
    expect(result.codes).toEqual(codes);
  });
}

/** Each row is a text, the line and column of its fault, and a part of the message. */
function refuses(format, rows) {
  test.each(rows)("refuses %j", (text, place, message) => {
    const fault = faultOf(() => read(text, format));
    expect(`${fault.line}:${fault.column} ${fault.message}`).toMatch(new RegExp(`^${place} .*${message}`));
  });
}

describe("ebnf", () => {
  reads("ebnf", [
    ["a difference through names", "a ::= L - (V | 'z')\nL ::= V | [b-z]\nV ::= [ae]", ["b", "y"], ["a", "e", "z"]],
    ["differences in a row", "a ::= [a-d] - 'a' - [cd]", ["b"], ["a", "c"]],
    ["a difference without spaces", "a ::= L-V\nL ::= [a-c]\nV ::= 'a'", ["b"], ["a"]],
    ["a difference past U+FFFF", "a ::= [^x] - [#x1F600-#x1F601]", ["😂", "y"], ["😀", "x"]],
    ["a difference that leaves nothing", "a ::= ('x' - 'x') | 'y'", ["y"], ["x", ""]],
    ["a longer text taken from a set", "a ::= [a-c] - ('ab' | 'c')", ["a"], ["c"]],
    ["other exceptions", "a ::= [a-z]+ - 'if'\nb ::= a - b", ["if"], [""], ["exception-dropped"]],
    ["a name with a hyphen", "a ::= b-c\nb-c ::= 'x'\nb ::= 'y'\nc ::= 'z'", ["x"], ["y"]],
    ["a set of digits before a numbered rule", "[1] a ::= b\n  [12]\n[2] b ::= 'x'", ["x1", "x2"], ["x"]],
    ["the last character of a set up to U+FFFF", "a ::= [#x0-#xFFFF]", ["\uffff"], ["😀"]],
    ["rules on one line", "a ::= b 'x'; b ::= 'y';", ["yx"], ["y"]],
    ["a backslash", "a ::= [\\t] '\\'", ["\\\\", "t\\"], ["\t\\"], ["literal-backslash"]],
    ["an escape in a set", "a ::= [\\d]", ["d"], ["1"], ["literal-backslash"]],
    ["a numbered escape", "a ::= '\\u0041'", ["\\u0041"], ["A"], ["literal-backslash"]],
    ["the start of an escape", "a ::= '\\u' [0-9]", ["\\u1"], ["1"]],
    ["what could be a range", "a ::= 'a'-'z'", ["a"], ["b"], ["range-as-difference"]],
    ["what could be a list", "a ::= 'x' ++ ','", ["xx,"], ["x,x"], ["doubled-repeat"]],
    ["what could be an option", "a ::= [sign]\nsign ::= '-'", ["s"], ["-"], ["character-range"]],
    ["what could be an optional token", "a ::= [data-field]", ["b"], [""], ["character-range"]],
    ["a heading between rules", "a ::= b\n\nWhite Space\n\nb ::= 'x'", ["x"], [""], ["skipped-text"]],
    ["a paragraph between rules", "a ::= b\n\n  This is b's rule (see below).\n\nb ::= 'x'", ["x"], [""]],
    ["a line that is not indented", "a ::= b\nb 'y'\nb ::= 'x'", ["xxy"], ["x"]],
    ["a rule with the wrong arrow", "a ::= 'x'\nb = 'y'", ["x"], ["xy"], ["skipped-text"]],
  ]);
  refuses("ebnf", [
    ["a ::= ('x'\nb ::= 'y'", "1:7", "never closed"],
    ["a ::= 'x')", "1:10", "closes no bracket"],
    ["a ::= 'x\nb ::= 'y'", "1:7", "no quoted text"],
    ["a ::= [z-a]", "1:8", "ends before it starts"],
    ["a ::= #x110000", "1:7", "past U\\+10FFFF"],
    ["a ::= { b }", "1:7", "cannot stand here"],
    ["a ::= b /* c", "1:9", "never closed"],
    ["just words", "1:1", "no rule"],
  ]);

  test("one warning points at every exception that is lost", () => {
    const [warning] = read("a ::= b+ - 'x'\nb ::= [a-z] - 'q'\nc ::= a - 'y'", "ebnf").warnings;
    expect([warning.line, ...warning.notes.map(({ line }) => line)]).toEqual([1, 3]);
  });

  test("helpers have readable names that no other symbol has", () => {
    expect(read("list ::= item? (',' item)* item_opt", "ebnf").rules).toEqual([
      "item_opt_1:",
      "item_opt_1: item",
      "list: item_opt_1 list_star item_opt",
      "list_star:",
      "list_star: list_star , item",
    ]);
  });
});

describe("iso-ebnf", () => {
  reads("iso-ebnf", [
    ["what could be a range", 'a = "0" - "9";', ["0"], ["1"], ["range-as-difference"]],
    ["spaces in a name do not count", "a = longname, long\n name; long name = 'x';", ["xx"], ["x"]],
    ["Wirth's notation", 'a = b c { b } .\nb = "x" .\nc = "0" … "9" .', ["x5xx"], ["x"]],
    ["a comma that was left out", "a = b c, b; b = 'x'; c = 'y';", ["xyx"], ["x"]],
    ["names in angle brackets", "<a b> = <c>, {<a b>}; <c> = 'x';", ["xx"], [""]],
    ["no terminators", "a = b, b\nb = 'x'\n  | 'y'", ["xy"], ["x"]],
    ["a special sequence", "a = ? any; letter ?, ? U+0041 ?;", [["any; letter", "A"]], [["A"]]],
    ["a count after a name", "a = b 2 * 'y', 0 * b; b = 'x';", ["xyy"], ["xy", "xyyx"]],
    ["postfix operators", "a = 'x'?, b+, 'z'?; b = 'y';", ["yy", "xyz"], ["x"]],
    ["dots between alternatives", "a = 'a' | ... | 'c' | 'x';", ["b", "x"], ["d"]],
    ["a set", "s = [a-c0-1];", ["b", "1"], [""], ["character-range"]],
    ["an exception that stays exact", "a = {'x'}-, 'y';", ["xxy"], ["y"]],
    ["one that does not", "a = {['x']}-;", ["", "x"], ["y"], ["exception-dropped"]],
    ["a hyphen in a name", "a = b-c, b - c; b-c = 'x'; b = 'y' | 'z'; c = 'z';", ["xy"], ["xz"]],
    ["a title with a line under it", "Grammar\n=======\n\na = 'x';\nThat's all.", ["x"], [""]],
    ["comments that do not nest", "(* a (* b *)\na = 'x'; (* c *)", ["x"], [""]],
  ]);
  refuses("iso-ebnf", [
    ["a = ['x';", "1:5", "never closed"],
    ["a = {'x'];", "1:5", "never closed"],
    ["a = 'x' b = 'y';", "1:11", "cannot stand here"],
    ['a = "x"";', "1:8", "no quoted text"],
  ]);
});

describe("abnf", () => {
  reads("abnf", [
    ["every count", 'a = 2"a" *1"b" 2*"c" 1*2"d" 0"e"', ["aaccd", "aabcccdd"], ["accd", "aacd", "aaccddd", "aaccde"]],
    ["case", 'a = "x" %i"y" %S"z" %x77', ["XYzw"], ["xyZw", "xyzW"]],
    ["bases", "a = %b1000001 %d66-67 %X44.45", ["ACDE"], ["ADDE"]],
    ["core rules", "a = hexdig LWSP Bit CTL DQUOTE VCHAR OCTET", ['f \r\n\t1\x7f"~ÿ'], ['g1\0"~a', 'f\r\n1\0"~a']],
    ["a core rule with another meaning", 'a = DIGIT HEXDIG\nDIGIT = "x"', ["x1"], ["11", "xx"]],
    ["an addition to a core rule", 'a = DIGIT\nDIGIT =/ "x"', ["1", "x"], ["y"]],
    ["a core rule that is cited", "a = DIGIT\nDIGIT = <Defined in RFC 5234>", ["1"], ["x"]],
    ["a name in angle brackets", 'a = <B> <">\nb = "x"', ['x"'], ["x"]],
    ["prose", "a = <any; text\n     at all>", [["any; text at all"]], [""], ["undefined-symbol"]],
    ["a name without a rule", "a = Word word", [["Word", "Word"]], [""], ["undefined-symbol"]],
    ["HTTP's lists", 'a = 1#2"x" ";" #"y"', ["x , x;", "x;y,y,y"], [";", "x,x,x;"], ["list-extension"]],
    ["older notations", 'a := "x" | 1* ("y")', ["x", "yy"], [""]],
    ["a rule that is given again", 'a = "x" / b\nb = "y"\n\na  =  "x"/b', ["x"], [""]],
    ["a rule that is given twice", 'a = "x"\nA = "y"', ["x", "y"], [""], ["duplicate-rule"]],
    ["a rule without `=`", 'a = "x"\nb "y" / "z"', ["x"], ["z"], ["skipped-text"]],
    ["an indented remark", 'a = "x"\n\n     Note that the rule ignores case', ["x"], [""]],
  ]);
  refuses("abnf", [
    ['a = b* "x"', "1:6", "cannot stand here"],
    ["a = 'x'", "1:5", "cannot stand here"],
    ['a = 3*2"x"', "1:5", "at least 3 and at most 2"],
    ["a = %b12", "1:5", "base 2"],
    ["a = %x42-41", "1:5", "ends before it starts"],
    ['a = ["x"\nb = "y"', "1:5", "never closed"],
  ]);

  test("a rule that is given again does not make the grammar ambiguous", () => {
    expect(read('a = "1" / "2"\n\na = "1" /\n  "2"', "abnf").rules).toEqual(["a: 1", "a: 2"]);
  });
});

describe("yacc", () => {
  reads("yacc", [
    ["only rules", "a : b 'x'\nb : 'y' | ;", ["yx", "x"], [""]],
    ["a string that is no alias", "%%\na: \"<=\" '\\101';", ["<=A"], [""]],
    ["an alias of a character", '%token \'+\' "plus"\n%%\na: "plus";', ["+"], ["plus"]],
    ["a token that is spelt like epsilon", "%token EPSILON\n%%\na: EPSILON;", [["EPSILON"]], [[]]],
    ["a name that is not declared", "%%\na: B;", [["B"]], [[]], ["undefined-symbol"]],
    ["a predicate", "%glr-parser\n%%\na: %?{ ok } 'x' %expect 1;", ["x"], [""], ["predicates-dropped"]],
    ["a lone quote in code", "%%\na: 'x' = { n = 1'000;\n} 'y';", ["xy"], ["x"], ["actions-dropped"]],
    ["a digit separator", "%%\na: { n = 1'000; } 'x' { c = u8'0'; } 'y';", ["xy"], ["x"], ["actions-dropped"]],
    ["a rule above the mark", "b: 'y' | 'z';\n%%\na: 'x';", ["x"], ["y"], ["skipped-text"]],
  ]);
  refuses("yacc", [
    ["%%\na: 'x' { if (1) { ;", "2:17", "never closed"],
    ["%{\n%%\na: 'x';", "1:1", "never closed"],
    ["%start b\n%%\na: 'x';", "1:8", "the start `b` has no rule"],
    ["%token A\n%%\nA: 'x';", "3:1", "is a token"],
    ["%%\na: 'x'*;", "2:7", "cannot stand here"],
    ["%%\na: '\\q';", "2:5", "no escape"],
    ["%token A\n%%", "1:1", "no rule"],
  ]);
});

describe("nltk", () => {
  reads("nltk", [
    ["empty right sides", "S -> A 'x' A\nA -> | 'a'\nA ->", [["x"], ["a", "x"]], [["a"]]],
    ["marks in names and words", "S -> VP/NP^<S> '#' '\\'\nVP/NP^<S> -> \"'\"", [["'", "#", "\\"]], [[]]],
    ["no spaces", "S->'a'S|'b' # a comment", [["a", "b"]], [["a"]]],
    ["a name without a rule", "S -> NP", [["NP"]], [[]], ["undefined-symbol"]],
    ["a line without an arrow", "S -> A\nA S\nA -> 'a'", [["a"]], [["a", "a"]], ["skipped-text"]],
  ]);
  refuses("nltk", [
    ["S -> NP[NUM=sg]", "1:8", "cannot stand here"],
    ["S -> 'a' [0.5] [0.5]", "1:16", "cannot stand here"],
    ["%start T\nS -> 'a'", "1:8", "has no rule"],
    ["S -> 'a' [1e999]", "1:10", "too large"],
  ]);

  test("weights", () => {
    const { json, codes } = read("S -> 'a' [0.25] | [7.5e-1] | 'b'", "nltk");
    expect([json.rules.map(({ weight }) => weight), codes]).toEqual([[0.25, 0.75, 0], ["weight-missing"]]);
  });
});

describe("peggy", () => {
  const ordered = ["ordered-choice"];
  reads("peggy", [
    ["a fixed count loses nothing", 'a = "x"|2, ","|', ["x,x"], ["x", "xx", "x,x,x"]],
    ["counts with a separator", 'a = "x"|2.., ","| ";" "y"|..1, ","|', ["x,x,x;", "x,x;y"], ["x;", "x,x;y,y"], ordered],
    ["a look ahead for characters", "a = !b !'y' [w-z]\nb = [x]", ["w", "z"], ["x", "y"]],
    ["a look ahead for more", 'a = !"xy" . &"z" !{ return 0; } !.', ["x"], [""], ["predicates-dropped"]],
    ["a count from code", 'a = n:"1" "x"|n|', ["1", "1xx"], [""], ["predicates-dropped"]],
    ["classes", "a = [^a-c]i [😀-😎] [\\]\\-^]", ["d😁]", "d😀-"], ["B😁]", "d😏]"]],
    ["imported rules", 'import * as lib from "./lib.js"\na = lib.b', [["lib.b"]], [[]], ["undefined-symbol"]],
    ["a display name on a line of its own", 'a\n  "the rule"\n  = "x"', ["x"], [""]],
    ["parentheses 150 deep", `a = ${'("x" '.repeat(150)}${")".repeat(150)}`, ["x".repeat(150)], ["x"]],
  ]);
  refuses("peggy", [
    ['a = "x" (("y" / ) "z")', "1:17", "unexpected `\\)`"],
    ['a = "x"\nb = ("y"', "2:5", "never closed"],
    ['a = ("x" b = "y")', "1:12", "unexpected `=`"],
    ['a = "x"\na = "y"', "2:1", "has a rule already"],
    ["a = ([z-a])", "1:7", "Invalid character range"],
    ['a = "x" { return 1;', "1:9", "never closed"],
    ['a = "\\u{110000}"', "1:6", "past U\\+10FFFF"],
  ]);
});

describe("bnf", () => {
  const brackets = ["brackets-as-operators"];
  const lookalike = ["notation-as-terminal"];
  reads("bnf", [
    ["operators beside quotes", "a ::= ('x' | 'y')+ ['z'] {'w'} 'v'?", ["xyzww", "xv"], ["", "xzz"]],
    [
      "punctuation with arrows",
      "E -> ( E ) * | [ ] | a <= b",
      [
        ["(", "[", "]", ")", "*"],
        ["a", "<=", "b"],
      ],
      [[]],
    ],
    ["brackets with ::=", "<a> ::= [ x ] { y } ( z )", [["y", "y", "(", "z", ")"]], [["z"]], brackets],
    ["dots", "<a> ::= { x | y } ... z", [["x", "y", "z"]], [["z"]], brackets],
    ["a run of punctuation", "<a> ::= <b> <c>\n<b> ::= |\n<c> ::= [", ["|["], ["["]],
    ["letters without spaces", "S -> aSb | ε", [["a", "b"]], [["aSb"]], ["words-split"]],
    ["a word among spaced rules", "S -> aSb | a S", [["aSb"]], [["a", "b"]], ["words-joined"]],
    ["dots between quoted alternatives", "a ::= 'a' | 'b' | ... | 'e' | 'x'", ["c", "d", "e"], ["f", "..."]],
    ["dots between bare ones", "<a> ::= 0 | … | 9", [["0"], ["5"], ["9"]], [["…"]]],
    ["a sign that looks like epsilon", "S -> a S | ∈\nT -> ∈", [["a", "∈"]], [[]], lookalike],
    ["that sign among others", "S -> a ∈ b", [["a", "∈", "b"]], [[]]],
    ["the epsilon of LaTeX", "S -> a S | \\epsilon", [[], ["a"]], [["\\"]]],
    ["a star after a name", "<a> ::= <b>* y\n<b> ::= x", [["x", "*", "y"]], [["y"]], lookalike],
    ["a star between names", "<a> ::= <b>*<b> | <b> * <b>\n<b> ::= x", [["x", "*", "x"]], [["x"]]],
    ["two dots between bare characters", "<a> ::= 0..9", [["0", "..", "9"]], [["5"]], lookalike],
    ["primes", "E -> a E'\nE' -> b E' | ε", [["a", "b"]], [["b"]]],
    ["a backslash in quotes", '<a> ::= "\\" <b> "x"\n<b> ::= "y"', ["\\yx"], [""]],
    ["escapes", '<a> ::= "\\"\\n\\u{1F600}"', ['"\n😀'], [""]],
    ["prose", "<a> ::= !! any letter", [["a: any letter"]], [[]]],
    ["a name without a rule", "<a> ::= <b>", [["b"]], [[]], ["undefined-symbol"]],
    ["Wirth's period", "a ::= 'x' b .\nb ::= 'y' .", ["xy"], ["xy."]],
    ["a semicolon at the end", "a ::= 'x' b ;\nb ::= 'y'\n  ;", ["xy"], ["xy;"]],
    ["numbered rules", "1. S -> a T\n2. T -> b", [["a", "b"]], [["a"]]],
    ["a rule with the wrong arrow", "S -> a\nT = b", [["a"]], [["a", "T"]], ["skipped-text"]],
    ["bare marks beside quotes", "a ::= 'x' , 'y' - 'z'", ["x,y-z"], ["xy"], ["bare-punctuation"]],
    ["a comment that could be a character", "a ::= 'x' #x20", ["x"], ["x "], ["skipped-text"]],
  ]);
  refuses("bnf", [
    ["a ::= ('x'", "1:7", "never closed"],
    ["a ::= 'x' 'y", "1:11", "not closed"],
    ["a ::= 'x' b ::= 'y'", "1:13", "second arrow"],
    ["a ::= 'x'{4}", "1:10", "no counts"],
    ["a ::= * 'x'", "1:7", "nothing before it"],
  ]);
});
