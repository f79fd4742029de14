// Random grammars whose names and terminals are hard to write down, and inputs to tell two of them apart.
import fc from "fast-check";
import { grammars, sequences } from "./random.js";

const MARKS = [..."\"'`\\/|<>[]{}()#;:=?*%-^.,$@! \t\u00a0\u2028\u2029\ufeff\x7f“”’–éß😀𝒜_aAb1"];
const PHRASES = [
  "%}",
  "{%",
  "</script>",
  "<!--",
  "*/",
  "/*",
  "(*",
  "//",
  "::=",
  "->",
  "%%",
  "\\n",
  "#x41",
  "U+0041",
  "${",
];
const WORDS = ["eps", "ε", "EPSILON", "empty", "%empty", "error", "start", "null", "DIGIT", "constructor", "__proto__"];
const TWINS = ["a b", "a_b", "a-b", "ab", "A_B", "aB", "a_b_2", "a", "b"];

const textOf = (units) =>
  fc.array(fc.constantFrom(...units), { minLength: 1, maxLength: 3 }).map((all) => all.join(""));
const name = fc.oneof(fc.constantFrom(...WORDS), fc.constantFrom(...TWINS), textOf([...MARKS, ...PHRASES, "\n"]));

/** Patterns, each with characters on both sides of its borders. */
const SMALL_SETS = [
  [{ pattern: "[a-c]" }, "ac`d"],
  [{ pattern: "[\\]\\\\^\\-/\"']" }, "]\\^-/\"'["],
  [{ pattern: "[ #0-1x]" }, " #0x2"],
  [{ pattern: "[b-c]", flags: "i" }, "bCa"],
  [{ pattern: "\\d" }, "09a"],
  [{ pattern: "[a\\u{1F3FE}-\\u{1F401}]", flags: "u" }, "a\u{1F3FE}\u{1F401}\u{1F3FD}\u{1F402}"],
];
const LARGE_SETS = [
  [{ pattern: '[^"a]', flags: "u" }, 'b😀"a'],
  [{ pattern: "[\\u0080-\\u{1F600}]", flags: "u" }, "é😀\x7f😁"],
];
const PROBES = new Map([...SMALL_SETS, ...LARGE_SETS].map(([{ pattern }, probes]) => [pattern, [...probes]]));

/** Grammars in the JSON form. The options add what not every format can write. */
export function awkwardGrammars({ largeSets = false, lineBreaks = true, tokens = true } = {}) {
  const text = fc.oneof(textOf([...MARKS, ...PHRASES, ...(lineBreaks ? ["\n", "\r"] : [])]), fc.constantFrom(...WORDS));
  const terminal = fc.oneof(
    { weight: 4, arbitrary: text.map((literal) => ({ literal })) },
    textOf([..."aBé1\"'\\"]).map((literal) => ({ literal, ignoreCase: true })),
    fc.constantFrom(...[...SMALL_SETS, ...(largeSets ? LARGE_SETS : [])].map(([set]) => set)),
    ...(tokens ? [name.filter((token) => lineBreaks || !token.includes("\n")).map((token) => ({ token }))] : []),
  );
  return fc
    .tuple(fc.uniqueArray(name, { minLength: 3, maxLength: 4 }), fc.array(terminal, { minLength: 2, maxLength: 3 }))
    .chain(([names, terminals]) =>
      grammars({ names, terminals, longest: 3 }).map((json) => {
        // The start derives something, and it is not always the first name.
        const start = json.rules.at(-1).name;
        return { ...json, start, rules: [...json.rules, ...terminals.map((one) => ({ name: start, symbols: [one] }))] };
      }),
    );
}

export const terminalsOf = (json) => json.rules.flatMap(({ symbols }) => symbols.filter((s) => typeof s !== "string"));

export function mapTerminals(json, change) {
  const mapped = (symbol) => (typeof symbol === "string" ? symbol : change(symbol));
  return { ...json, rules: json.rules.map((rule) => ({ ...rule, symbols: rule.symbols.map(mapped) })) };
}

/** Texts that a grammar without tokens may or may not derive: its terminals in every short order, and near misses. */
export function probesOf(json) {
  const textsOf = ({ literal, pattern }) =>
    pattern ? PROBES.get(pattern) : [literal, literal.toUpperCase(), [...literal].slice(1).join("")];
  const all = terminalsOf(json).map(textsOf);
  const matches = [...new Set(all.map(([first]) => first))];
  const rows = [...sequences(matches, 3), ...all.flat().flatMap((text) => [[text], [text, matches[0]]])];
  return [...new Set(rows.map((row) => row.join("")))];
}
