/** Prints rules as the file's writer would have, and tells which of the file's right sides need no printing. */
import type { Diagnostic, Report } from "../../../grammar/diagnostic.js";
import { allRules, sourceOf, type Grammar, type Rule } from "../../../grammar/grammar.js";
import type { Origin } from "../../../grammar/origin.js";
import { spanText } from "../../../grammar/span.js";
import { isName, type GrammarSymbol } from "../../../grammar/symbol.js";
import { printAlternatives, printRule, type Syntax } from "../print.js";
import { Raiser } from "../raise.js";
import { assignNames, type Naming } from "../rename.js";
import type { Attempt, Editing } from "./editing.js";
import { hasSameSymbols, intactHelpers } from "./edits.js";
import { repeatsNullable } from "./repeats-nullable.js";
import { WrittenRules, type Paragraph } from "./written-rules.js";

export class SidePrinter {
  /** The helpers that are printed as operators. In a form without operators, those are the ones that have not changed. */
  readonly inPlace: ReadonlySet<string>;
  /** What each other name is called in the text. */
  readonly names: ReadonlyMap<string, string>;
  readonly warnings: Diagnostic[] = [];
  private readonly syntax: Syntax;
  private readonly sourceRules: ReadonlyMap<Origin, Rule>;
  private readonly operatorForm: { before: Raiser; after: Raiser; isFaulty: (rule: Rule) => boolean } | undefined;

  constructor(
    private readonly grammar: Grammar,
    private readonly file: WrittenRules,
    private readonly editing: Editing,
    { operators, comma, keepsHelpers }: Attempt,
  ) {
    const source = sourceOf(grammar);
    const { anonymous, definitions } = grammar.source;
    this.inPlace = operators
      ? grammar.inPlace!
      : keepsHelpers
        ? intactHelpers(source, grammar, hasSameSymbols)
        : new Set();
    this.names = namesIn(
      grammar,
      editing.naming,
      [...grammar.rules.keys()].filter((name) => !this.inPlace.has(name)),
    );
    this.sourceRules = new Map(allRules(source).map((rule) => [rule.origin, rule]));
    const keys = new Map<string, number>();
    this.operatorForm = operators && {
      before: new Raiser(source, anonymous, keys),
      after: new Raiser(grammar, this.inPlace, keys),
      isFaulty: repeatsNullable(source, grammar),
    };
    const symbol: Syntax["symbol"] = (each, rule) => {
      if (!isName(each)) return file.spelling(each, rule.origin) ?? editing.syntax.symbol(each, rule);
      return this.inPlace.has(each) ? spanText(definitions.get(each)!.span!) : this.spell(each);
    };
    this.syntax = { ...editing.syntax, operators, comma, symbol, empty: file.epsilon ?? editing.syntax.empty };
  }

  readonly report: Report = (warning) => void this.warnings.push(warning);

  /** A new name gets angle brackets if the file's first name has them. */
  spell(name: string): string {
    const written = !this.grammar.source.anonymous.has(name) && this.file.spelling(name);
    if (written) return written;
    const [, open = "", close = ""] =
      /^([<⟨]).*([>⟩])$/s.exec(this.file.spelling(this.file.paragraphs[0]!.name)!) ?? [];
    return open + this.names.get(name)! + close;
  }

  /** The rules with the bars of a paragraph between them. `head` is that of a new paragraph, which takes it as a model. */
  print(rules: readonly Rule[], paragraph: Paragraph, head?: string): string {
    const { grammar, syntax, report } = this;
    const printOne = (rule: Rule): string => {
      const texts = rule.symbols.flatMap((symbol) => syntax.symbol(symbol, rule));
      return this.editing.decorate?.(rule, texts, { grammar, empty: syntax.empty, report }) ?? printRule(rule, syntax);
    };
    const texts = this.operatorForm
      ? printAlternatives(this.operatorForm.after.rules(rules), syntax)
      : rules.map(printOne);
    return texts.join(this.file.bar(paragraph, syntax.bar, head));
  }

  /** Whether a name's rules are printed as one right side, as in `(a | b) x*`. */
  joins(rules: readonly Rule[]): boolean {
    return (
      Boolean(this.operatorForm?.after.sharesEnd(rules)) && !rules.every((rule) => hasSameSymbols(rule, rule.origin))
    );
  }

  /** Whether a right side of the file already says what these rules do. */
  isAsWritten(origin: Origin, rules: readonly Rule[]): boolean {
    const old = this.sourceRules.get(origin)!;
    if (origin.weight !== undefined && !this.grammar.weighted) return false;
    if (this.operatorForm) {
      // Equal keys hide the difference between `(a?)*` and `a*`, which is just what the form has to mend.
      const { before, after, isFaulty } = this.operatorForm;
      return before.rules([old]).key === after.rules(rules).key && !isFaulty(old);
    }
    const isChangedHelper = (symbol: GrammarSymbol): boolean =>
      isName(symbol) && this.grammar.source.anonymous.has(symbol) && !this.inPlace.has(symbol);
    const [now, ...others] = rules as [Rule, ...Rule[]];
    return (
      others.length === 0 &&
      hasSameSymbols(old, now) &&
      !old.symbols.some(isChangedHelper) &&
      Math.abs(old.weight - now.weight) < 1e-15
    );
  }
}

/** The names that are in the file stay, and the new ones get a spelling that none of its words has. */
function namesIn({ source }: Grammar, naming: Naming, named: readonly string[]): Map<string, string> {
  const own = [...source.definitions.keys()].filter((name) => !source.anonymous.has(name));
  const tokens = source.origins.flatMap(({ symbols }) =>
    symbols.flatMap((symbol) => (!isName(symbol) && "token" in symbol ? symbol.token : [])),
  );
  const isOwn = new Set(own);
  const fresh = assignNames(
    named.filter((name) => !isOwn.has(name)),
    { ...naming, reserved: [...(naming.reserved ?? []), ...own, ...tokens] },
  );
  return new Map([...own.map((name) => [name, name] as const), ...fresh]);
}
