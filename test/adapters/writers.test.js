import { fromJson, readGrammar } from "denull";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { awkwardGrammars, mapTerminals, probesOf, terminalsOf } from "../support/awkward.js";
import { faultOf } from "../support/files.js";
import { accepts } from "../support/language.js";
import { runs } from "../support/random.js";
import { jsonOf, read, write } from "../support/reading.js";

/** Tokens may be renamed, so each becomes a private character, by the order in which they are first used. */
function withoutTokens(json) {
  const inOrder = [json.start, ...json.rules.map(({ name }) => name)].flatMap((first) =>
    json.rules.filter(({ name }) => name === first),
  );
  const tokens = [...new Set(terminalsOf({ rules: inOrder }).flatMap(({ token }) => token ?? []))];
  const stand = (token) => ({ literal: String.fromCodePoint(0x10f000 + tokens.indexOf(token)) });
  return mapTerminals(json, (terminal) => ("token" in terminal ? stand(terminal.token) : terminal));
}

const tokensAsText = (json) => mapTerminals(json, (one) => ("token" in one ? { literal: one.token } : one));

test.each([
  ["json", { largeSets: true }],
  ["bnf", {}],
  ["ebnf", { largeSets: true }],
  ["iso-ebnf", {}],
  ["abnf", { largeSets: true }],
  ["yacc", {}],
  ["nltk", { lineBreaks: false }],
])("random awkward grammars keep their language through %s", (format, options) => {
  const plain = format === "nltk" ? tokensAsText : withoutTokens;
  fc.assert(
    fc.property(awkwardGrammars(options), (source) => {
      let text;
      try {
        text = write(fromJson(source), format).text;
      } catch (error) {
        fc.pre(error.diagnostics?.[0].code !== "terminals-merge");
        throw error;
      }
      const { json, codes } = read(text, format);
      expect(codes.filter((code) => !["undefined-symbol", "literal-backslash"].includes(code))).toEqual([]);
      if (format.endsWith("ebnf")) expect(read(text, "grammar.ebnf").grammar.format).toBe(format);
      expect(read(text).json).toEqual(json);
      const [before, after] = [plain(source), plain(json)];
      expect(probesOf(before).filter((input) => accepts(before, input) !== accepts(after, input))).toEqual([]);
    }),
    { ...runs(60), maxSkipsPerRun: 1 },
  );
});

const LIST = fromJson(
  jsonOf(
    ["item list", "item list", { literal: "," }, { token: "NAME" }],
    ["item list", { literal: "nil" }, { pattern: "[01]" }],
    ["item list"],
  ),
);

test.each([
  ["bnf", '<item list> ::= <item list> "," NAME\n              | "nil" <item list_char>\n              | ε\n'],
  ["ebnf", 'item_list ::= item_list "," NAME\n            | "nil" [01]\n            | ""\n'],
  ["iso-ebnf", 'item list = item list, ",", ? NAME ?\n          | "nil", item list char\n          | (* empty *) ;\n'],
  ["abnf", 'item-list = item-list "," <NAME>\n          / %s"nil" %x30-31\n          / ""\n'],
  ["yacc", `%token NAME\n%start item_list\n\n%%\n\nitem_list\n  : item_list ',' NAME\n  | "nil" item_list_char\n`],
  ["nltk", 'item_list -> item_list "," "NAME"\nitem_list -> "nil" item_list_char\nitem_list ->\n'],
  ["lark", 'start: item_list\nitem_list: item_list "," "NAME"\n         | "nil" /[01]/\n         |\n'],
])("%s is laid out as people write it", (format, start) => {
  expect(write(LIST, format).text.slice(0, start.length)).toBe(start);
});

describe("output that is read without a file name", () => {
  const x = { literal: "x" };

  test.each([
    ["ebnf", "/* format: ebnf */", ["a", x, { pattern: "[by]" }]],
    ["ebnf", 'a ::= "C:" #x5C "new"', ["a", { literal: "C:\\new" }]],
    ["ebnf", "/* format: ebnf */", ["S", { token: "aSb" }]],
    ["nltk", "# format: nltk", ["a", { literal: "\\n" }]],
    ["nltk", "# format: nltk", ["VP/NP", x]],
    ["nearley", "# format: nearley", ["a", x, { pattern: "[by]" }]],
    ["bnf", "# format: bnf", ["{%", x]],
    ["ebnf", 'a ::= "x" [Bb]', ["a", x, { pattern: "[Bb]" }]],
    ["ebnf", "S ::= z", ["S", { token: "z" }]],
    ["nltk", 'a-b -> "x"', ["a-b", x]],
  ])("in %s starts with %s", (format, line, rule) => {
    const { text } = write(fromJson(jsonOf(rule)), format);
    expect(text.split("\n")[0]).toBe(line);
    expect(read(text).json).toEqual(read(text, format).json);
  });
});

describe("what a format lacks", () => {
  const grammarOf = (...symbols) => fromJson(jsonOf(["start", "word"], ["word", ...symbols]));

  test.each(["bnf", "iso-ebnf", "yacc", "nltk"])("%s spells out 256 alternatives, and no more", (format) => {
    const { json } = read(write(grammarOf({ pattern: "[\\u0100-\\u01ff]" }), format).text, format);
    expect(terminalsOf(json)).toHaveLength(256);
    for (const terminal of [{ pattern: "[\\u0100-\\u0200]" }, { literal: "abcdefghi", ignoreCase: true }]) {
      expect(faultOf(() => write(grammarOf(terminal), format))).toMatchObject({
        code: "cannot-write",
        message: expect.stringMatching(/the rule `word`.*256/),
      });
    }
  });

  test.each(["bnf", "ebnf", "iso-ebnf", "abnf", "yacc"])(
    "%s renames tokens with one warning, and merges none",
    (format) => {
      const { warnings } = write(grammarOf({ token: "a\tb" }, { token: "c\td" }, { token: "e" }), format);
      expect(warnings).toMatchObject([{ code: "tokens-changed", message: expect.stringMatching(/a\tb.*c\td/) }]);
      expect(faultOf(() => write(grammarOf({ token: "a\tb" }, { token: "a_b" }), format)).code).toBe("terminals-merge");
    },
  );

  test.each(["nltk", "lark"])("%s writes tokens as text with one warning, and merges none", (format) => {
    expect(write(grammarOf({ token: "A" }, { token: "B" }), format).codes).toEqual(["tokens-changed"]);
    expect(faultOf(() => write(grammarOf({ token: "if" }, { literal: "if" }), format)).code).toBe("terminals-merge");
  });

  test("a character that has no spelling is refused", () => {
    expect(faultOf(() => write(grammarOf({ literal: "a\n" }), "nltk")).code).toBe("cannot-write");
    expect(faultOf(() => write(grammarOf({ literal: "\0" }), "yacc")).code).toBe("cannot-write");
    for (const format of ["abnf", "lark", "bnf"]) {
      expect(faultOf(() => write(grammarOf({ pattern: "[]" }), format)).message).toMatch(/matches nothing/);
    }
  });

  test("a name without a rule does not become a token", () => {
    const { text, codes } = write(fromJson(jsonOf(["a", "missing"], ["a", { literal: "x" }])), "ebnf");
    expect([text, codes]).toEqual(['a ::= "x"\n', ["undefined-symbol"]]);
  });

  test("postprocessors and weights get one warning each", () => {
    const nearley = readGrammar('a -> "x" {% id %} | "yz" {% () => 1 %}', { format: "nearley" });
    expect(write(nearley, "abnf")).toMatchObject({ text: 'a = %s"x"\n  / %s"yz"\n', codes: ["actions-dropped"] });
    expect(write(read("S -> 'a' [0.5] | 'b' [0.5]", "nltk").grammar, "yacc").codes).toEqual(["weights-dropped"]);
  });

  test("lark warns of what its CYK parser refuses", () => {
    expect(write(grammarOf(), "lark").warnings).toMatchObject([{ code: "target-refuses", cure: /--drop-empty/ }]);
    expect(write(grammarOf("start"), "lark").warnings[0].message).toMatch(/derives itself/);
  });
});

describe("weights in nltk", () => {
  const weighted = (...weights) =>
    fromJson({ version: 1, start: "S", rules: weights.map((weight) => ({ name: "S", symbols: [], weight })) });

  test("are in fixed point, and at most 1", () => {
    const { text, codes } = write(weighted(1.0000000000000002, 1.25e-7, 0), "nltk");
    expect([text, codes]).toEqual(["S -> [1.0]\nS -> [0.000000125]\nS -> [0.0]\n", []]);
  });

  test("read back exactly", () => {
    fc.assert(
      fc.property(fc.double({ min: 0, max: 1, noNaN: true }), (weight) => {
        expect(read(write(weighted(weight), "nltk").text, "nltk").json.rules[0].weight).toBe(weight);
      }),
      runs(200),
    );
  });

  test("warn where NLTK would refuse their sum, and are never cut down", () => {
    expect(write(weighted(0.5, 0.25), "nltk").codes).toEqual(["target-refuses"]);
    expect(faultOf(() => write(weighted(1.5), "nltk")).code).toBe("cannot-write");
  });
});
