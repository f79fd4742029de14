/** Decodes a file and normalises its line ends. Every reader gets its text from here. */
import { diagnostic, GrammarError } from "../../grammar/diagnostic.js";
import { enforce } from "../../grammar/limits.js";
import type { SourceFile } from "../../grammar/span.js";

/** Windows-1252 from 0x80 to 0x9F. Elsewhere it is the same as Unicode. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Decodes UTF-16 or UTF-8, with or without a byte order mark. Bytes that are neither are taken as Windows-1252. */
export function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(unicodeEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    return decodeLegacy(bytes);
  }
}

/** The bytes of one character in UTF-8, or else any other byte past ASCII. */
const SEQUENCE = /([\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})|[\x80-\xff]/g;
/**
 * Windows-1252 text that is valid UTF-8 by chance, such as `É”`: an accented capital, then a quote or a no-break space.
 */
const BY_CHANCE = /^.[\x92\x94\xa0]$/;

/**
 * Decodes bytes that are not valid UTF-8. If they mostly are, only the stray bytes are read as Windows-1252, so that
 * `ε` survives.
 */
function decodeLegacy(bytes: Uint8Array): string {
  let raw = "";
  for (let at = 0; at < bytes.length; at += 8192) raw += String.fromCharCode(...bytes.subarray(at, at + 8192));
  let lead = 0;
  for (const [, sequence] of raw.matchAll(SEQUENCE)) lead += sequence && !BY_CHANCE.test(sequence) ? 1 : -1;
  const utf8 = new TextDecoder();
  return raw.replace(SEQUENCE, (found, sequence?: string) => {
    const codes = [...found].map((byte) => byte.charCodeAt(0));
    if (sequence && lead >= 0) return utf8.decode(Uint8Array.from(codes));
    return codes.map((code) => WINDOWS_1252[code - 0x80] ?? String.fromCharCode(code)).join("");
  });
}

function unicodeEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // With no byte order mark, UTF-16 shows as a zero in every other byte, since a grammar is mostly ASCII.
  const sample = bytes.subarray(0, 400);
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (Math.abs(zeros(1) - zeros(0)) <= sample.length / 4) return "utf-8";
  return zeros(1) > zeros(0) ? "utf-16le" : "utf-16be";
}

/** Drops a byte order mark and ends the lines in LF. Refuses what is too large, or is no text. */
export function openText(raw: string, file: string | undefined): SourceFile {
  enforce("fileSize", raw.length, undefined, { source: { file, text: "" }, start: 0, end: 0 });
  // A notation without escapes has to hold control characters as they are, between quotes.
  const sample = raw.slice(0, 4096).replace(/"[^"\n]{1,40}"|'[^'\n]{1,40}'/g, "");
  const controls = sample.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (raw.includes("\0") || controls > Math.max(3, sample.length / 20)) {
    const message = `${file ?? "the input"} is a binary file, and not the text of a grammar`;
    const fault = diagnostic("error", "binary-file", message, { cure: "save the grammar as plain text, in UTF-8" });
    throw new GrammarError([{ ...fault, ...(file !== undefined && { file }) }]);
  }
  // DOS ends a file with Ctrl-Z, and concatenating files leaves byte order marks at the starts of lines.
  const text = raw.endsWith("\x1a") ? raw.slice(0, -1) : raw;
  return { file, text: text.replace(/\r\n?/g, "\n").replace(/(?<![^\n])\ufeff+/g, "") };
}

/** Whether a bare word spells epsilon. The caller must first check that the word has no rule of its own. */
export function isEpsilon(word: string): boolean {
  return /^(?:[εϵɛλ𝜀𝜖𝜆]|eps|epsilon|%empty)$/iu.test(word);
}

/** Text between typographic quotes, as a word processor or a PDF leaves them. */
export const TYPOGRAPHIC = /[“„”][^“„”\n]*[”“]|[‘‚’][^‘‚’\n]*[’‘]/;

/** The same text between straight quotes, if its quotes are typographic. */
export function straighten(quoted: string): string {
  if (!/^[“„”‘‚’]/.test(quoted)) return quoted;
  const inner = quoted.slice(1, -1);
  const mark = [...(/^[“„”]/.test(quoted) ? `"'` : `'"`)].find((straight) => !inner.includes(straight));
  return mark ? mark + inner + mark : quoted;
}
