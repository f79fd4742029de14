/** Writes a literal in a notation that has no escapes. */

/**
 * The parts of a text, each between the quotes that it does not hold. `spell` gives the part for a character that
 * cannot be seen, and so should not stand between quotes.
 */
export function quotedParts(text: string, spell?: (point: number) => string): string[] {
  const texts = spell ? text.split(/([\p{C}\u2028\u2029])/u) : [text];
  return texts.flatMap((part, index) => {
    if (index % 2 === 1) return spell!(part.codePointAt(0)!);
    const stretches = part.match(/[^"']*(?:"[^']*|'[^"]*)|[^"']+/g) ?? [];
    return stretches.map((stretch) => (stretch.includes('"') ? `'${stretch}'` : `"${stretch}"`));
  });
}
