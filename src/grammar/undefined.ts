import { note, quote, warning, type Diagnostic } from "./diagnostic.js";
import { addTo, type Grammar } from "./grammar.js";
import { didYouMean } from "./names.js";
import type { Span } from "./span.js";
import { isName, type GrammarSymbol } from "./symbol.js";

/** Each "did you mean" compares against every name, so only this many warnings get one. */
const MOST_SUGGESTIONS = 50;

/** One warning for each name that `nameOf` picks out, at its first use. */
export function undefinedSymbols(
  grammar: Grammar,
  nameOf: (symbol: GrammarSymbol) => string | undefined,
): Diagnostic[] {
  const uses = new Map<string, { symbol: GrammarSymbol; span: Span | undefined }[]>();
  for (const rules of grammar.rules.values()) {
    for (const { symbols, origin } of rules) {
      for (let index = 0; index < symbols.length; index++) {
        const name = nameOf(symbols[index]!);
        if (name !== undefined)
          addTo(uses, name, { symbol: symbols[index]!, span: origin.symbolSpans?.[index] ?? origin.span });
      }
    }
  }
  if (uses.size === 0) return [];
  const defined = [...grammar.rules.keys()].filter((name) => !grammar.source.anonymous.has(name));
  return [...uses].map(([name, list], count) => {
    const effect = isName(list[0]!.symbol) ? "the rules that use it never match" : "it is read as a token";
    const nearest = count < MOST_SUGGESTIONS ? didYouMean(name, defined) : undefined;
    const [at, ...others] = new Map(list.map(({ span }) => [span?.start, span])).values();
    return warning("undefined-symbol", `${quote(name)} has no rule, so ${effect}${nearest ? `; ${nearest}` : ""}`, {
      at,
      notes: others.slice(0, 3).map((span) => note("also used here", span)),
      cure: "correct the name, or give it a rule",
      symbol: name,
    });
  });
}

/** One warning for each token that was written like a name but has no rule. */
export function undeclaredTokens(grammar: Grammar): Diagnostic[] {
  return undefinedSymbols(grammar, (symbol) =>
    !isName(symbol) && "token" in symbol && symbol.undeclared ? symbol.token : undefined,
  );
}
