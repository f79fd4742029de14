/** Edits the user's file, and gives the result only if it reads back as the grammar that was to be written. */
import { reachable, useCounts } from "../../../analysis/reachable.js";
import { GrammarError, type Report } from "../../../grammar/diagnostic.js";
import {
  allRules,
  rulesOf,
  sourceOf,
  withRules,
  type Grammar,
  type Input,
  type Rule,
} from "../../../grammar/grammar.js";
import { isName, type GrammarSymbol } from "../../../grammar/symbol.js";
import { inline } from "../../../passes/shared/inline.js";
import { BRACKETS } from "../print.js";
import { Raiser } from "../raise.js";
import { hasSameSymbols, intactHelpers } from "./edits.js";
import { rewrite, type Attempt, type Editing, type Rewritten } from "./rewrite.js";
import { WrittenRules } from "./written-rules.js";

/** The `edit` of a format. It gives nothing if no attempt reads back right. */
export const editWith =
  (editing: Editing) =>
  (whole: Grammar, report: Report, read: Input["read"]): string | undefined => {
    const grammar = whole.form === "epsilon-free" ? withoutNeedlessHelpers(whole) : whole;
    const file = new WrittenRules(grammar.source, grammar.source.input!.file.text);
    for (const attempt of attemptsFor(grammar, file, editing)) {
      try {
        const rewritten = rewrite(grammar, file, editing, attempt);
        if (!meansTheSame(grammar, rewritten, read(rewritten.text))) continue;
        rewritten.warnings.forEach(report);
        return rewritten.text;
      } catch (error) {
        if (!(error instanceof GrammarError)) throw error;
      }
    }
    return undefined;
  };

/** Once it cannot be empty, the helper for `x?` is just `x`. The user never named it, so it need not show. */
function withoutNeedlessHelpers(grammar: Grammar): Grammar {
  const { anonymous } = grammar.source;
  if (anonymous.size === 0) return grammar;
  const [uses, intact] = [useCounts(grammar), intactHelpers(sourceOf(grammar), grammar, hasSameSymbols)];
  const names = [...grammar.rules.keys()].filter((name) => !anonymous.has(name));
  return inline(grammar, names, (rule, inner) => {
    const { name, symbols } = inner[0]!;
    if (!anonymous.has(name) || intact.has(name)) return false;
    return inner.length === 1
      ? symbols.length <= 3 || uses.get(name) === 1
      : rule.symbols.length === 1 && uses.get(name) === 1;
  });
}

/** From the fewest edits to the most. */
function attemptsFor(grammar: Grammar, file: WrittenRules, { syntax, otherOperators = [] }: Editing): Attempt[] {
  const isFlat = grammar.form === "cnf" || grammar.form === "ll";
  const usual: Attempt = {
    operators: undefined,
    comma: file.comma ?? syntax.comma,
    keepsHelpers: !isFlat,
    keepsSides: true,
  };
  const styles = [syntax.operators, ...otherOperators].filter((operators) => operators && grammar.inPlace);
  if (file.usesBrackets) styles.sort((a, b) => Number(b === BRACKETS) - Number(a === BRACKETS));
  return [
    ...styles.map((operators) => ({ ...usual, operators })),
    ...(file.isUnspaced ? [{ ...usual, comma: "" }] : []),
    usual,
    { ...usual, keepsHelpers: false },
    { ...usual, keepsHelpers: false, keepsSides: false },
  ];
}

function meansTheSame(grammar: Grammar, { names, inPlace }: Rewritten, readBack: Grammar): boolean {
  const rename = (symbol: GrammarSymbol): GrammarSymbol =>
    isName(symbol) ? (names.get(symbol) ?? `\0${symbol}`) : symbol;
  const wanted = withRules(
    grammar,
    allRules(grammar).map((rule) => ({
      ...rule,
      name: rename(rule.name) as string,
      symbols: rule.symbols.map(rename),
    })),
  );
  const [helpers, { anonymous }] = [new Set([...inPlace].map((name) => `\0${name}`)), readBack.source];
  const keys = new Map<string, number>();
  const [ours, theirs] = [new Raiser(wanted, helpers, keys), new Raiser(readBack, anonymous, keys)];
  const total = (rules: readonly Rule[]): number => rules.reduce((sum, { weight }) => sum + weight, 0);
  const isSame = (name: string): boolean => {
    const [a, b] = [rulesOf(wanted, name), rulesOf(readBack, name)];
    // A reader adds a rule such as ABNF's ALPHA only where it is used.
    if (b.length === 0)
      return (
        !reachable(readBack, readBack.rules.keys()).has(name) &&
        grammar.source.definitions.get(name)?.span?.start === grammar.source.definitions.get(name)?.nameSpan?.start
      );
    return (
      a.length > 0 &&
      ours.rules(a).key === theirs.rules(b).key &&
      (!grammar.weighted || Math.abs(total(a) - total(b)) < 1e-9)
    );
  };
  const named = [
    ...[...wanted.rules.keys()].filter((name) => !helpers.has(name)),
    ...[...readBack.rules.keys()].filter((name) => !anonymous.has(name)),
  ];
  return readBack.start === grammar.start && [...new Set(named)].every(isSame);
}
