/**
 * Writes a grammar as the user's own file, with the fewest edits: a right side that is as it was stays as written, and
 * the others are replaced by what they became.
 */
import { addTo, rulesOf, type Grammar, type Rule } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { lineEnd, removal, type Edit } from "./edits.js";
import { SidePrinter } from "./side-printer.js";
import { sideRemoval } from "./side-removal.js";
import { WrittenRules, type Paragraph } from "./written-rules.js";

export function rewrite(
  grammar: Grammar,
  file: WrittenRules,
  printer: SidePrinter,
  keepsSides: boolean,
  comment: RegExp | undefined,
): Edit[] {
  const byName = new Map<string, Paragraph[]>();
  for (const paragraph of file.paragraphs) addTo(byName, paragraph.name, paragraph);

  const editsOfName = (name: string, paragraphs: readonly Paragraph[]): Edit[] => {
    const rules = rulesOf(grammar, name);
    const became = rulesBySide(rules, paragraphs, printer.joins(rules));
    const isLeft = ({ origin }: { origin: Origin }): boolean => became.get(origin)!.length > 0;
    const firstLeft = paragraphs.find(({ sides }) => sides.some(isLeft));
    return paragraphs.flatMap((paragraph): Edit[] => {
      const { sides, nameSpan } = paragraph;
      const body = file.body(paragraph);
      const first = sides.findIndex(isLeft);
      if (first < 0) return [removal(file.text, nameSpan.start, body.end + file.terminator(paragraph).length)];
      // In ABNF, the first paragraph that is left must have `=`, and not `=/`.
      const needsArrow = paragraph === firstLeft && paragraph !== paragraphs[0] && file.arrow(paragraph).includes("=/");
      const arrow = needsArrow ? [{ start: nameSpan.end, end: body.start, text: file.arrow(paragraphs[0]!) }] : [];
      if (body.isGrouped && !sides.every(isLeft)) {
        return [
          ...arrow,
          {
            ...body,
            text: printer.print(
              sides.flatMap(({ origin }) => became.get(origin)!),
              paragraph,
            ),
          },
        ];
      }
      const edits = sides.flatMap(({ origin, start, end }, at) => {
        const now = became.get(origin)!;
        if (now.length === 0) return sideRemoval(file.text, sides, at, first < at);
        if (keepsSides && printer.isAsWritten(origin, now)) return [];
        const space = start === end && /\S/.test(file.text[start - 1]!) ? " " : "";
        return { start, end, text: space + printer.print(now, paragraph) };
      });
      return [...savedComments(file, paragraph, edits, comment), ...arrow, ...edits];
    });
  };

  /** A new name stands after the rules of the name that it was made for. */
  const insertion = (name: string, rules: readonly Rule[]): Edit => {
    const { text } = file;
    const owner = paragraphAt(file.paragraphs, rules[0]!.origin.span?.start ?? text.length).name;
    const model = byName.get(owner)!.at(-1)!;
    const terminator = file.terminator(model);
    const head = file.indent(model) + printer.spell(name) + file.arrow(byName.get(owner)![0]!).replace(/ ?$/, " ");
    const end = lineEnd(text, file.body(model).end + terminator.length);
    const before = end === text.length || text.startsWith("\n\n", end) ? "\n" : "";
    const start = Math.min(end + 1, text.length);
    return { start, end: start, text: `${before}${head}${printer.print(rules, model, head)}${terminator}\n` };
  };

  // A rule that a reader added, as ABNF's does with ALPHA, is written only if it changed.
  const { anonymous, definitions } = grammar.source;
  const isImplied = (name: string, rules: readonly Rule[]): boolean =>
    definitions.has(name) && !anonymous.has(name) && printer.isAsWritten(definitions.get(name)!, rules);
  const added = [...grammar.rules].filter(
    ([name, rules]) => !byName.has(name) && !printer.inPlace.has(name) && !isImplied(name, rules),
  );
  return [
    ...[...byName].flatMap(([name, paragraphs]) => editsOfName(name, paragraphs)),
    ...added.map(([name, rules]) => insertion(name, rules)),
  ];
}

/** The comments that edits would wipe out move above their paragraph. One that only says "empty" goes with its rule. */
function savedComments(
  file: WrittenRules,
  { nameSpan, sides }: Paragraph,
  edits: readonly Edit[],
  comment?: RegExp,
): Edit[] {
  if (!comment) return [];
  const quotedOrComment = new RegExp(`"[^"\n]*"|'[^'\n]*'|\\[[^\\]\n]*\\]|(${comment.source})`, "g");
  const emptySides = sides.filter(({ origin }) => origin.symbols.length === 0);
  const start = file.text.lastIndexOf("\n", nameSpan.start) + 1;
  return edits.flatMap((edit) => {
    if (emptySides.some((side) => edit.start <= side.start && side.end <= edit.end)) return [];
    const found = [...file.text.slice(edit.start, edit.end).matchAll(quotedOrComment)];
    return found.flatMap(([, text]) =>
      text && !edit.text.includes(text) ? { start, end: start, text: `${text}\n` } : [],
    );
  });
}

/** The rules that each right side became. One that came from another name joins the last right side that is left. */
function rulesBySide(
  rules: readonly Rule[],
  paragraphs: readonly Paragraph[],
  areJoined: boolean,
): Map<Origin, Rule[]> {
  const became = new Map(paragraphs.flatMap(({ sides }) => sides.map(({ origin }): [Origin, Rule[]] => [origin, []])));
  const last = rules.findLast(({ origin }) => became.has(origin))?.origin ?? paragraphs[0]!.sides[0]!.origin;
  const sideOf = ({ origin }: Rule): Origin => {
    if (became.has(origin)) return origin;
    const at = origin.span?.start ?? -1;
    return paragraphAt(paragraphs, at).sides.find(({ start, end }) => start <= at && at < end)?.origin ?? last;
  };
  for (const rule of rules) became.get(areJoined ? last : sideOf(rule))!.push(rule);
  return became;
}

/** The last paragraph that starts at or before an offset. */
function paragraphAt(paragraphs: readonly Paragraph[], offset: number): Paragraph {
  let low = 0;
  for (let high = paragraphs.length - 1; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (paragraphs[middle]!.nameSpan.start <= offset) low = middle;
    else high = middle - 1;
  }
  return paragraphs[low]!;
}
