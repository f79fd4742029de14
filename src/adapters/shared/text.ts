/** Files as they are saved and typed. Every reader gets its text from here. */
import { diagnostic, GrammarError } from "../../grammar/diagnostic.js";
import { enforce } from "../../grammar/limits.js";
import type { SourceFile } from "../../grammar/span.js";

/** Windows-1252 from 0x80 to 0x9F. Some versions of Node decode that range as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Decodes UTF-16 or UTF-8, with or without a mark. Bytes that are neither are taken as Windows-1252. */
export function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(unicodeEncoding(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("latin1")
      .decode(bytes)
      .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
  }
}

function unicodeEncoding(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows as a zero in every other byte, since a grammar is mostly ASCII.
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
  // DOS ends a file with Ctrl-Z, and joining files leaves marks at the starts of lines.
  const text = raw.endsWith("\x1a") ? raw.slice(0, -1) : raw;
  return { file, text: text.replace(/\r\n?/g, "\n").replace(/(?<![^\n])\ufeff+/g, "") };
}

/** Whether a bare word spells epsilon. A name with rules of its own never does, which the caller sees to. */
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
