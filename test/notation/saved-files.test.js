// Files as they are saved and typed: each variant must give the same grammar as the clean file.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { denull } from "../support/command.js";
import { expected, faultOf, readCase, scratch } from "../support/files.js";
import { read } from "../support/reading.js";

/** One grammar in each notation. `…` marks a place inside a rule, and `∅` an empty right side. */
const NOTATIONS = {
  bnf: { text: '<list> ::= "é" <list>…  | <rest>\n<rest> ::= "b" | ∅\n', comment: "# it's a note" },
  ebnf: { text: "list ::= 'é'…  list | rest\nrest ::= \"b\" | ∅\n", comment: "/* it's a note */" },
  "iso-ebnf": { text: "list = 'é',…  list | rest ;\nrest = \"b\" | ∅ ;\n", comment: "(* it's a note *)" },
  abnf: { text: 'list = "1"…  list / rest\nrest = "b" / ∅\n', comment: "; it's a note" },
  yacc: { text: "%%\nlist : 'é'…  list | rest ;\nrest : \"b\" | ∅ ;\n", comment: "// it's a note" },
  nltk: { text: "list -> 'é' list…  | rest\nrest -> \"b\" | ∅\n", comment: "# it's a note" },
  peggy: { text: "list = 'é'…  list / rest\nrest = \"b\" / ∅\n", comment: "// it's a note" },
};

const TYPED = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "a byte order mark": (text) => `\ufeff${text}`,
  "no last line break": (text) => text.trimEnd(),
  tabs: (text) => text.replace(/ +/g, "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00a0"),
  "spaces at the ends of lines": (text) => text.replaceAll("\n", "  \n"),
  indentation: (text) => text.replace(/^/gm, "   "),
  "typographic quotes": (text) => text.replace(/"(.)"/g, "“$1”").replace(/'(.)'/g, "‘$1’"),
  "a title": (text) => `Anna's grammar of lists, version 2 (draft)\n\n${text}`,
  "a title right above": (text) => `Lists\n${text}`,
  "a title of several lines": (text) => `Lists\n=====\n\nWritten in 2020 by Anna.\n\n${text}`,
};

describe.each(Object.entries(NOTATIONS))("%s", (format, notation) => {
  const textWith = ({ inside = "\n", empty = '""' }) => notation.text.replace("…", inside).replace("∅", empty);
  const clean = textWith({});
  const expectSame = (text) => {
    const [{ json, codes }, wanted] = [read(text, format), read(clean, format)];
    expect({ json, codes }).toEqual({ json: wanted.json, codes: wanted.codes });
    expect(json.rules.map(({ symbols }) => symbols.length)).toEqual([2, 1, 1, 0]);
  };

  test.each(Object.entries(TYPED))("with %s", (_, change) => expectSame(change(clean)));

  test("with blank lines and comments inside a rule", () => {
    for (const inside of ["\n\n\n", ` ${notation.comment}\n`, `\n\n${notation.comment}\n\n`])
      expectSame(textWith({ inside }));
  });

  test("with each spelling of epsilon", () => {
    const outsidePeggy = format === "peggy" ? [] : ["%empty", ""];
    for (const empty of ["ε", "ϵ", "λ", "eps", "EPS", "Epsilon", ...outsidePeggy]) expectSame(textWith({ empty }));
  });

  test("a name with rules of its own is never epsilon", () => {
    expect(read(clean.replaceAll("rest", "eps"), format).rules).toContain("list: eps");
  });

  test("an empty file and a binary one are refused", () => {
    expect(faultOf(() => read(" \n", format)).code).toBe("empty-grammar");
    expect(faultOf(() => read(notation.comment, format)).code).toMatch(/empty-grammar|syntax-error/);
    expect(faultOf(() => read(`\x7fELF\x02\x01\0\0${clean}`, format)).code).toBe("binary-file");
  });
});

test.each(["bnf", "ebnf", "nltk"])("%s takes the arrows of a PDF", (format) => {
  for (const arrow of ["→", "⟶", "–>", "⇒"])
    expect(read(`S ${arrow} 'a' S ∣ 'b'`, format).rules).toEqual(["S: a S", "S: b"]);
});

test.each(expected("samples"))("%s is recognised with CRLF, tabs and a title", (file, { format }) => {
  const text = readCase(`samples/${file}`);
  const changed = read(`The grammar\n\n${text}`.replace(/^ {8}/gm, "\t").replaceAll("\n", "\r\n"));
  expect([changed.grammar.format, changed.json]).toEqual([format, read(text, file).json]);
});

describe("the command decodes", () => {
  const text = "S -> “é” S | ‘€’\n";
  const utf16 = (content) => Buffer.from(content, "utf16le");

  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16LE", utf16(`\ufeff${text}`)],
    ["UTF-16BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
    ["UTF-16BE without a mark", utf16(text).swap16()],
    ["UTF-8 with a stray byte", Buffer.concat([Buffer.from(`${text}# caf`), Buffer.of(0xe9)])],
    ["Windows-1252", Buffer.from("S -> \x93\xe9\x94 S | \x91\x80\x92\r\n", "latin1")],
  ])("%s", (_, bytes) => {
    const file = join(scratch({ "LIST.CFG": bytes }), "LIST.CFG");
    expect(denull([file, "--to", "ebnf"])).toEqual({ status: 0, stdout: 'S ::= "é" S\n    | "€"\n', stderr: "" });
    denull([file, "--form", "unchanged", "-o", `${file}.out`]);
    expect(readFileSync(`${file}.out`)).toEqual(bytes);
  });

  test.each([
    ["Windows-1253", "S -> a S | \xe5"],
    ["Windows-1253, with lambda", "S -> a S | \xeb\nT -> \xeb | b"],
    ["code page 437", "<s> ::= a <s> | \xee"],
    ["GBK", "S -> a S | \xa6\xc5"],
    ["GBK, with an arrow", "S \xa1\xfa a S | b"],
    ["Shift JIS", "S -> a S | \x83\xc3"],
    ["Big5", "S -> a S | \xa3`"],
    ["EUC-KR", "S -> a S | \xa5\xe5"],
    ["UTF-8 that was encoded twice", "S -> a S | \xc3\x8e\xc2\xb5"],
    ["Windows-1251", "S -> '\xec\xe0\xec\xe0' '\xec\xfb\xeb\xe0' '\xf0\xe0\xec\xf3'"],
  ])("%s only with a warning", (_, bytes) => {
    const { stderr } = denull([], { input: Buffer.from(bytes, "latin1") });
    expect(stderr.match(/warning\[wrong-encoding\]/g)).toHaveLength(1);
  });

  test.each([
    "L -> a | å | ä | ö",
    "S -> 'å' | 'b'",
    "S -> å S | b",
    "S -> å | ε",
    "S -> 'créée' | 'hääyö' | 'größe' # ¦Å",
    "a ::= [àáâã] [èéêë] [ìíîï] #x20",
  ])("%j without a warning", (text) => expect(read(text).codes).toEqual([]));

  test("no picture", () => {
    const { status, stderr } = denull([], { input: Buffer.from("89504e470d0a1a0a0000000d49484452", "hex") });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/binary-file/)]);
  });
});
