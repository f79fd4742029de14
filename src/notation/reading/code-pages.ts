/**
 * Warns of a file that was decoded with the wrong code page. A file that is not Unicode is read as Windows-1252, so a
 * GBK `ε` arrives as `¦Å`. This looks for such text.
 */
import { quote, warning, type Report } from "../../grammar/diagnostic.js";
import type { SourceFile } from "../../grammar/span.js";
import { mask } from "./mask.js";

/** `ε`, `λ` and `→` in the code pages that give them two bytes, and in UTF-8 that has been decoded twice. */
const PAIRS: Readonly<Record<string, readonly string[]>> = {
  "GBK or EUC-JP": ["¦Å", "¦Ë", "¡ú", "¢ª"],
  "Shift JIS": ["ƒÃ", "ƒÉ", "\x81¨"],
  Big5: ["£`", "£f", "¡÷"],
  "EUC-KR": ["¥å", "¥ë", "¡æ"],
  "UTF-8": ["Îµ", "Ïµ", "Î»", "â†’"],
};

const PAIR = new RegExp(String.raw`(?<![\xa1-\xff])(?:${Object.values(PAIRS).flat().join("|")})(?![\xa1-\xff])`);
/** One letter that is a whole right side. */
const LONE_LETTER = /(?<=[|/>=:][ \t]{0,80})[À-ÿ](?=[ \t]{0,80}(?:[|/;[]|$))/gm;
/** No language that Windows-1252 serves has words in which four such characters follow each other. */
const FOREIGN_WORD = /[\xa1-\xff]{4,}/g;

const LEXICON = { comment: /\/\*|\(\*|(?:\/\/|#|; )[^\n]*/, quoted: /"[^"\n]*"|'[^'\n]*'/ };

interface Clue {
  readonly match: RegExpExecArray;
  readonly meaning: string;
}

export function checkCodePage(source: SourceFile, report: Report): void {
  // A character that no byte of Windows-1252 stands for shows that the file was in Unicode.
  const mayBeMisread = /[\xa1-\xff]/.test(source.text) && !/[\u0300-\u2012\u2123-\uffff]/.test(source.text);
  const clue = mayBeMisread ? findClue(source.text) : undefined;
  if (!clue) return;
  const { index: start, 0: found } = clue.match;
  report(
    warning("wrong-encoding", `${quote(found)} looks like ${clue.meaning} that was read as Windows-1252`, {
      at: { source, start, end: start + found.length },
      cure: "convert the file from its own code page to UTF-8",
    }),
  );
}

function findClue(text: string): Clue | undefined {
  const { clean, bare } = mask(text, LEXICON);
  const pair = PAIR.exec(bare);
  if (pair)
    return { match: pair, meaning: `text in ${Object.keys(PAIRS).find((page) => PAIRS[page]!.includes(pair[0]))}` };
  // A lone `å` is a Greek code page's `ε`, unless other accented letters stand alone too, as in a Swedish alphabet.
  const letters = [...bare.matchAll(LONE_LETTER)];
  if (letters.length > 0 && letters.every(([letter]) => "åëî".includes(letter) && letter === letters[0]![0])) {
    return { match: letters[0]!, meaning: "an epsilon in a Greek or DOS code page" };
  }
  const outsideSets = clean.replace(/\[[^\][\n]*\]/g, (set) => " ".repeat(set.length));
  const words = [...outsideSets.matchAll(FOREIGN_WORD)];
  return new Set(words.map(([word]) => word)).size > 2
    ? { match: words[0]!, meaning: "a word in another code page" }
    : undefined;
}
