/** The `tree-sitter` output: a grammar.js. */
import { nullable } from "../../analysis/nullable.js";
import { useCounts } from "../../analysis/reachable.js";
import {
  charSetOf,
  classBody,
  classCharacter,
  complement,
  countOf,
  subtract,
  SURROGATES,
  type CharSet,
} from "../../grammar/charset.js";
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import { allRules, type Grammar } from "../../grammar/grammar.js";
import { isName } from "../../grammar/symbol.js";
import { literal, regexLiteral } from "../../javascript/literal.js";
import { adaptToNotation, cannotWrite, type Notation } from "../../notation/writing/adapt.js";
import { makeDisjoint } from "../../notation/writing/disjoint.js";
import { reportOpenChoices } from "../../notation/writing/open-choices.js";
import { rightSides, type Operators, type Syntax } from "../../notation/writing/print.js";
import { keepOperators } from "../../passes/operators/make-non-nullable.js";

const TREE_SITTER: Notation = {
  format: "tree-sitter",
  spell: (name) => name.replace(/\W/gu, "_").replace(/^(?![a-z_])/i, "rule_"),
  token: (name) => ({ literal: name }),
  hasCharacterSets: true,
  reserved: ["ERROR", "__proto__"],
};

/** tree-sitter has no counts, so a grammar.js that needs them makes them from what there is. */
const TIMES = `// From \`min\` to \`max\` times an item.
function times(item, min, max) {
  let rest = max === Infinity ? [repeat(item)] : [];
  for (let left = max - min; left > 0 && max !== Infinity; left--) rest = [optional(seq(item, ...rest))];
  return seq(...Array(min).fill(item), ...rest);
}

`;

/** The generator takes minutes over a thousand nested options, and a second over a chain of as many rules. */
const UP_TO = `// Hidden rules: the one whose name ends in \`n\` matches from one to \`n\` items.
function upTo(stem, max, item) {
  const rules = { [stem + 1]: item };
  for (let n = 2; n <= max; n++) rules[stem + n] = ($) => seq(item($), optional($[stem + (n - 1)]));
  return rules;
}

`;

const NUL: CharSet = [[0, 0]];
const ESCAPES: Readonly<Record<number, string>> = { 0: "\\0", 9: "\\t", 10: "\\n", 13: "\\r" };

/** To tree-sitter, a NUL is the end of the input, and a surrogate is no character. */
const UNREADABLE: CharSet = [...NUL, ...SURROGATES];

/** Up to this many copies are written out, and more are left to `times`. */
const MOST_COPIES = 3;

/** More optional copies than this are left to `upTo`. */
const MOST_NESTED = 100;

function classOf(set: CharSet): string {
  // Older versions keep a set as a list of its characters, so a large one is written as what it lacks.
  const lacking = subtract(complement(set), UNREADABLE);
  const isNegated = countOf(lacking) < countOf(set);
  const listed = !isNegated ? set : lacking.length > 0 ? lacking : NUL;
  // They also know no escape for a character past U+FFFF.
  const body = classBody(listed, (point) =>
    point > 0xffff ? String.fromCodePoint(point) : (ESCAPES[point] ?? classCharacter(point, false)),
  );
  return regexLiteral(`[${isNegated ? "^" : ""}${body}]`, listed.at(-1)![1] > 0xffff ? "u" : "");
}

const SYNTAX: Syntax = {
  symbol(symbol, rule) {
    if (isName(symbol)) return `$.${symbol}`;
    if ("literal" in symbol && !/[\0\p{Cs}]/u.test(symbol.literal)) return literal(symbol.literal);
    const set = "pattern" in symbol ? subtract(charSetOf(symbol), UNREADABLE) : [];
    if (set.length === 0) cannotWrite("tree-sitter", symbol, rule, "holds no character that tree-sitter can read");
    return classOf(set);
  },
  empty: "blank()",
  bar: ",",
  call: (kind, parts) => `${kind === "sequence" ? "seq" : "choice"}(${parts.join(", ")})`,
};

/** The operators, and the calls of `upTo` that they turn out to need. */
function operatorsFor(grammar: Grammar): { operators: Operators; chains: string[] } {
  let prefix = "_up_to";
  while ([...grammar.rules.keys()].some((name) => name.startsWith(prefix))) prefix += "_";
  const chains: string[] = [];
  const count = (item: string, min: number, max: number): string | undefined => {
    if ((max === Infinity ? min : max) <= MOST_COPIES) return undefined;
    if (max === Infinity || max - min <= MOST_NESTED) return `times(${item}, ${min}, ${max})`;
    const stem = `${prefix}${chains.length + 1}_`;
    chains.push(`    ...upTo("${stem}", ${max - min}, ($) => ${item}),\n`);
    const rest = `optional($.${stem}${max - min})`;
    return min === 0 ? rest : `seq(${min === 1 ? item : `times(${item}, ${min}, ${min})`}, ${rest})`;
  };
  const operators: Operators = {
    option: ({ bare }) => `optional(${bare})`,
    star: ({ bare }) => `repeat(${bare})`,
    plus: ({ bare }) => `repeat1(${bare})`,
    count: ({ bare }, min, max) => count(bare, min, max),
  };
  return { operators, chains };
}

export function writeTreeSitter(source: Grammar, report: Report): string {
  const marked =
    source.form === undefined ? keepOperators(source) : { ...source, inPlace: source.inPlace ?? new Set<string>() };
  // A leading `_` hides a rule, and newer versions refuse a hidden start.
  const spell = (name: string): string => TREE_SITTER.spell(name).replace(/^_/, name === source.start ? "rule_" : "_");
  const adapted = adaptToNotation(marked, { ...TREE_SITTER, spell }, report);
  // In a grammar of characters, blanks count, and no terminal may be mistaken for another. Tokens are words between blanks.
  const isOfCharacters = !allRules(source).some(({ symbols }) =>
    symbols.some((symbol) => !isName(symbol) && "token" in symbol),
  );
  const split = isOfCharacters ? makeDisjoint(adapted, "tree-sitter") : adapted;
  const grammar = {
    ...split,
    inPlace: new Set([...adapted.inPlace!, ...[...split.rules.keys()].filter((name) => !adapted.rules.has(name))]),
  };

  const empty = [...nullable(grammar)].find(([name]) => !grammar.inPlace.has(name) && useCounts(grammar).has(name));
  if (empty) {
    const message = `tree-sitter does not take ${quote(empty[0])}, which matches the empty string`;
    report(warning("target-refuses", message, { at: empty[1].origin.span, cure: "use the form non-nullable" }));
  }
  reportOpenChoices(
    grammar,
    true,
    "tree-sitter may report conflicts",
    "add each group of names that `tree-sitter generate` reports to `conflicts`",
    report,
  );

  const { operators, chains } = operatorsFor(grammar);
  const rules = [...rightSides(grammar, { ...SYNTAX, operators })].map(([name, texts]) => {
    const oneLine = texts.length > 1 ? SYNTAX.call!("choice", texts) : texts[0]!;
    const body =
      oneLine.length > 100 && texts.length > 1
        ? `choice(\n${texts.map((text) => `      ${text},\n`).join("")}    )`
        : oneLine;
    return `    ${name}: ($) => ${body},\n`;
  });
  const stem = /([^\\/.]+)[^\\/]*$/.exec(source.source.input?.file.file ?? "")?.[1] ?? grammar.start;
  const body = [...rules, ...chains].join("");
  const helpers = (/[ (]times\(/.test(body) ? TIMES : "") + (chains.length > 0 ? UP_TO : "");
  return `// Generated by denull.

${helpers}module.exports = grammar({
  name: ${literal(TREE_SITTER.spell(stem))},
${isOfCharacters ? "  extras: () => [],\n" : ""}  conflicts: ($) => [],
  rules: {
${body}  },
});
`;
}
