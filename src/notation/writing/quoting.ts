/** Writes a literal in a notation that has no escapes. */

/** A reader could take `"\n"` for a line feed, but not `"\" "n"`. */
const AFTER_BACKSLASH = /(?<=\\)(?=[nrtfv0ux\\"'])/;

/**
 * Splits a text into parts that can be quoted: `a"b'c` becomes `'a"b'` and `"'c"`. `spell` writes an invisible
 * character, which gets a part of its own.
 */
export function quotedParts(text: string, spell?: (point: number) => string): string[] {
  const texts = spell ? text.split(/([\p{C}\u2028\u2029])/u) : [text];
  return texts.flatMap((part, index) => {
    if (index % 2 === 1) return spell!(part.codePointAt(0)!);
    const stretches = (spell ? part.split(AFTER_BACKSLASH) : [part]).flatMap(
      (piece) => piece.match(/[^"']*(?:"[^']*|'[^"]*)|[^"']+/g) ?? [],
    );
    return stretches.map((stretch) => (stretch.includes('"') ? `'${stretch}'` : `"${stretch}"`));
  });
}
