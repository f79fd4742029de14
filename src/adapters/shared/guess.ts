/** Clues to a text's format that several formats look for. */

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Whether more of the rules are written `name = …` than with an arrow or `::=`. */
export function usesEquals(text: string): boolean {
  const equals = /^[^\S\n]*(?:\[?\d+[\].] *)?<?[\p{L}_$][\p{L}\p{N}_$ -]{0,80}(?:>|"[^"\n]*")?\s{0,200}=(?![=>])/gmu;
  const arrows = /^[^\S\n]*(?:\[\w+\]\s*)?(?:<[^<>\n]+>|[\p{L}\p{N}_'-]{1,80})\s{0,200}(?:::|:=|[-=]{1,3}>|[→⟶⇒∷⩴])/gmu;
  return count(text, equals) > count(text, arrows);
}

/** Enough of a text to guess from, with short lines, so that no search in it takes long. */
export function sampleOf(text: string): string {
  return text.slice(0, 500_000).replace(/^(.{400}).+/gm, "$1");
}
