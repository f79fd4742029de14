/** A word, or something in which words do not count: code, a quoted text, a range of characters or a comment. */
const PIECE = new RegExp(
  [
    /\{%[^]*?(?:%\}|$)/,
    /"(?:\\.|[^"\\\n])*"?/,
    /'[^'\n]*'/,
    /\[\^?(?:\\.|[^\s\\[\]])*\]/,
    /(?<=^|\n)#.*/,
    /<(?<bracketed>[^<>\n]+)>/,
    /(?<bare>[\p{L}\p{N}_](?:[\p{L}\p{N}_']|-(?!-*>))*)/u,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

/** More marks than this would only slow the page down. */
const MOST = 20_000;

/**
 * Where these names stand in a grammar, as `{ line, column, length }`. Diagnostics give only their definitions, so
 * this goes by the look of the text, which the notations share well enough.
 */
export function findNames(text, names) {
  const places = [];
  let [line, lineStart, lineEnd] = [1, 0, text.indexOf("\n")];
  for (const { 0: piece, groups, index } of text.matchAll(PIECE)) {
    if (!names.has(groups.bracketed ?? groups.bare)) continue;
    while (lineEnd >= 0 && lineEnd < index)
      [line, lineStart, lineEnd] = [line + 1, lineEnd + 1, text.indexOf("\n", lineEnd + 1)];
    if (places.push({ line, column: index - lineStart + 1, length: piece.length }) === MOST) break;
  }
  return places;
}
