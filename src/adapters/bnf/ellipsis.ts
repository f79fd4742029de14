import { isMark, type Token } from "./lines.js";

const MOST_FILLED = 256;

export const isEllipsis = (token: Token | undefined): boolean =>
  token?.kind === "mark" && /^(?:\.\.\.|…)$/.test(token.value);

/** NaN, unless the token is one character. */
export const codePointOf = ({ value }: Token): number => (/^.$/su.test(value) ? value.codePointAt(0)! : NaN);

/** Writes out the alternatives that the dots stand for in `0 | 1 | ... | 9` and in `"a" | ... | "z"`. */
export function fillEllipses(tokens: readonly Token[]): Token[] {
  return tokens.flatMap((token, index) => {
    if (!isEllipsis(token)) return token;
    const [from, bar, nextBar, to] = [-2, -1, 1, 2].map((step) => tokens[index + step]);
    if (!isMark(bar, "|") || !isMark(nextBar, "|") || from?.kind !== to?.kind) return token;
    if (from?.kind !== "quoted" && from?.kind !== "word") return token;
    const count = codePointOf(to!) - codePointOf(from) - 1;
    if (!(count > 0 && count <= MOST_FILLED)) return token;
    const filled = Array.from({ length: count }, (_, step): Token => {
      return { kind: from.kind, value: String.fromCodePoint(codePointOf(from) + step + 1), span: token.span };
    });
    return filled.flatMap((character) => [bar!, character]).slice(1);
  });
}
