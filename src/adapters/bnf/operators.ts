/** In a file without quotes, finds the marks that are operators all the same, as in `term ((PLUS | MINUS) term)*`. */
import { hasLetterNames } from "./letters.js";
import { isMark, touches, type RawRule, type Token } from "./lines.js";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Whether the token at an index is a `?`, `*` or `+` that touches the symbol before it, and none after it. */
export function isPostfix(tokens: readonly Token[], index: number): boolean {
  const [item, mark, next] = [tokens[index - 1], tokens[index], tokens[index + 1]];
  if (!isMark(mark, "?*+") || !touches(item, mark) || (item!.kind === "mark" && !isMark(item, ")]}"))) return false;
  return !touches(mark, next) || isMark(next, "|)]}");
}

/** A pair of brackets is an operator if it holds a choice, has a postfix mark, or opens like `{ , item }`. */
export function findOperators(rules: readonly RawRule[], names: ReadonlySet<string>): Set<Token> {
  const found = new Set<Token>();
  if (hasLetterNames(rules)) return found;
  const [postfixes, brackets]: [Token[], Token[]] = [[], []];
  let repeatedNames = 0;
  for (const { name, lines } of rules) {
    const tokens = lines.flat();
    const open: { index: number; hasChoice: boolean }[] = [];
    tokens.forEach((token, index) => {
      const [before, after, inner] = [tokens[index - 1], tokens[index + 1], open.at(-1)];
      if (isMark(token, "([{")) open.push({ index, hasChoice: false });
      // In `( | )` the brackets are the alternatives.
      else if (inner && isMark(token, "|")) inner.hasChoice ||= !isMark(before, "([{|") && !isMark(after, ")]}|");
      else if (inner && isMark(token, CLOSERS[tokens[inner.index]!.value]!)) {
        open.pop();
        const [opener, first] = [tokens[inner.index]!, tokens[inner.index + 1]!];
        const isRound = opener.value === "(";
        const opensLikeList = !isRound && index > inner.index + 2 && (isMark(first, ",;") || found.has(first));
        const isOperator = inner.hasChoice || opensLikeList || (first !== token && isPostfix(tokens, index + 1));
        if (isOperator) found.add(opener).add(token);
        else if (!isRound && first !== token) brackets.push(opener, token);
      } else if (isPostfix(tokens, index) && before!.value !== name.value) {
        if (found.has(before!)) found.add(token);
        else if (before!.kind !== "mark") postfixes.push(token);
        // `<type>* <name>` alone could declare a pointer.
        if (names.has(before!.value)) repeatedNames += !after || isMark(after, "|") || token.value === "?" ? 2 : 1;
      }
    });
  }
  if (found.size === 0 && repeatedNames < 2) return found;
  const hasBareTerminals = rules.some(({ lines }) =>
    lines.flat().some((token) => token.kind === "mark" && !isMark(token, "|()[]{}?*+")),
  );
  return new Set([...found, ...postfixes, ...(hasBareTerminals ? [] : brackets)]);
}
