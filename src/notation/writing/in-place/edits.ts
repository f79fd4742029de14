import { innermostFirst } from "../../../analysis/reachable.js";
import { rulesOf, type Grammar, type Rule } from "../../../grammar/grammar.js";
import { isName, symbolKey, type GrammarSymbol } from "../../../grammar/symbol.js";
/** Replaces a range of a text. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** Edits at one place keep their order. Where two overlap, what the first has removed stays removed. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let [result, done] = ["", 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(done, Math.max(done, edit.start)) + edit.text;
    done = Math.max(done, edit.start, edit.end);
  }
  return result + text.slice(done);
}

export const lineEnd = (text: string, offset: number): number =>
  (text.indexOf("\n", offset) + 1 || text.length + 1) - 1;

/** Removes a range, and its lines too if nothing else is on them but a rule's number. */
export function removal(text: string, start: number, end: number): Edit {
  const [lineStart, stop] = [start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1, lineEnd(text, end)];
  const isFirst = /^[\s$]*(?:\[?\d+\w?[\].)]\s*)?$/.test(text.slice(lineStart, start));
  if (isFirst && text.slice(end, stop).trim() === "")
    return { start: lineStart, end: Math.min(stop + 1, text.length), text: "" };
  return { start: isFirst ? lineStart : start, end, text: "" };
}

/** The helpers of the source whose rules, and whose own helpers' rules, are all still as they were. */
export function intactHelpers(before: Grammar, after: Grammar, isSame: (old: Rule, now: Rule) => boolean): Set<string> {
  const { anonymous } = before.source;
  const intact = new Set<string>();
  for (const name of innermostFirst(before, anonymous)) {
    const [old, now] = [rulesOf(before, name), rulesOf(after, name)];
    const hasSameRules = old.length === now.length && old.every((rule, at) => isSame(rule, now[at]!));
    const isIntact = (used: GrammarSymbol): boolean =>
      !isName(used) || used === name || !anonymous.has(used) || intact.has(used);
    if (hasSameRules && old.every(({ symbols }) => symbols.every(isIntact))) intact.add(name);
  }
  return intact;
}

export const hasSameSymbols = (a: Pick<Rule, "symbols">, b: Pick<Rule, "symbols">): boolean =>
  a.symbols.length === b.symbols.length &&
  a.symbols.every((symbol, at) => symbolKey(symbol) === symbolKey(b.symbols[at]!));
