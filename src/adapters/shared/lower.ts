/**
 * Lowers options, repeats, counts and groups to plain rules. The helper symbols are named for what they hold:
 *
 *     list ::= item ("," item)* end?
 *     list -> item list_star end_opt    list_star -> ε | list_star "," item    end_opt -> ε | end
 */
import { fail, type Report } from "../../grammar/diagnostic.js";
import { createGrammar, type Grammar } from "../../grammar/grammar.js";
import { enforce } from "../../grammar/limits.js";
import { Namer } from "../../grammar/names.js";
import type { Origin } from "../../grammar/origin.js";
import type { Span } from "../../grammar/span.js";
import type { GrammarSymbol } from "../../grammar/symbol.js";
import { undeclaredTokens } from "../../grammar/undefined.js";
import type { Definition, Expression } from "./syntax.js";
import { isEpsilon } from "./text.js";

/** A symbol, and where it was written. */
interface Placed {
  readonly symbol: GrammarSymbol;
  readonly span: Span;
}

type Repeat = Extract<Expression, { kind: "repeat" }>;

export function lower(definitions: readonly Definition[], report: Report, start?: string): Grammar {
  const lowering = new Lowering(definitions);
  const origins = definitions.flatMap((definition) => lowering.define(definition));
  const grammar = createGrammar(origins, { start, anonymous: lowering.anonymous });
  undeclaredTokens(grammar).forEach((finding) => report(finding));
  return grammar;
}

function partsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "sequence") return expression.items;
  if (expression.kind === "choice") return expression.options;
  return expression.kind === "repeat" ? [expression.item] : [];
}

function optionsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "sequence" && expression.items.length === 1) return optionsOf(expression.items[0]!);
  return expression.kind === "choice" ? expression.options.flatMap(optionsOf) : [expression];
}

/** Every name and token that is written anywhere. On the way, it refuses what is nested too deeply to lower. */
function wordsOf(definitions: readonly Definition[]): Set<string> {
  const words = new Set<string>();
  for (const { name, body } of definitions) {
    words.add(name);
    const visit = (expression: Expression, depth: number): void => {
      // A bracket can bring a repeat, a choice and a sequence. The readers count brackets, but not `x????`.
      enforce("nesting", Math.floor(depth / 3) - 1, name, expression.span);
      if (expression.kind === "name") words.add(expression.name);
      if (expression.kind === "terminal" && "token" in expression.terminal) words.add(expression.terminal.token);
      for (const part of partsOf(expression)) visit(part, depth + 1);
    };
    visit(body, 0);
  }
  return words;
}

class Lowering {
  readonly anonymous = new Set<string>();
  private readonly defined: Set<string>;
  private readonly namer: Namer;
  private readonly sharedRepeats = new Map<string, GrammarSymbol[]>();
  private helpers: Origin[] = [];
  private owner = "";
  private added = 0;

  constructor(definitions: readonly Definition[]) {
    this.defined = new Set(definitions.map(({ name }) => name));
    this.namer = new Namer(wordsOf(definitions));
  }

  define({ name, nameSpan, body, weight }: Definition): Origin[] {
    [this.owner, this.helpers] = [name, []];
    const own = optionsOf(body).map((option) => ({ ...origin(name, nameSpan, this.row(option), option.span), weight }));
    return [...own, ...this.helpers];
  }

  private row(expression: Expression): Placed[] {
    const { span } = expression;
    switch (expression.kind) {
      case "name": {
        const { name, expectsRule } = expression;
        if (this.defined.has(name)) return [{ symbol: name, span }];
        return isEpsilon(name) ? [] : [{ symbol: { token: name, ...(expectsRule && { undeclared: true }) }, span }];
      }
      case "terminal":
        return "literal" in expression.terminal && expression.terminal.literal === ""
          ? []
          : [{ symbol: expression.terminal, span }];
      case "sequence":
        return expression.items.flatMap((item) => this.row(item));
      case "choice": {
        const rows = this.rows(expression);
        return rows.length === 1 ? rows[0]! : [this.helper(`${this.owner}_group`, span, () => rows)];
      }
      case "repeat":
        return this.repeat(expression);
    }
  }

  private rows(expression: Expression): Placed[][] {
    return optionsOf(expression).map((option) => this.row(option));
  }

  /** Repeats of one name share their helpers. */
  private repeat(expression: Repeat): Placed[] {
    const { item, min, max, span } = expression;
    enforce("repeatCount", max === Infinity ? min : max, this.owner, span);
    if (min > max) fail("syntax-error", `a repeat cannot have at least ${min} and at most ${max} items`, { at: span });
    if (max === 0) return [];
    const [only, ...others] = optionsOf(item);
    if (only?.kind !== "name" || others.length > 0) return this.count(expression, this.owner);
    const key = `${min} ${max} ${only.name}`;
    const symbols = this.sharedRepeats.get(key);
    if (!symbols) {
      const row = this.count(expression, only.name);
      this.sharedRepeats.set(
        key,
        row.map(({ symbol }) => symbol),
      );
      return row;
    }
    enforce("expansion", (this.added += symbols.length), this.owner, span);
    return symbols.map((symbol) => ({ symbol, span }));
  }

  private count({ item, min, max, span }: Repeat, stem: string): Placed[] {
    const rows = this.rows(item);
    if (min === 0 && max === 1) return [this.helper(`${stem}_opt`, span, () => [[], ...rows])];
    const loop = (self: Placed): Placed[][] => rows.map((row) => [self, ...row]);
    if (min === 0 && max === Infinity) return [this.helper(`${stem}_star`, span, (self) => [[], ...loop(self)])];

    const one =
      rows.length === 1 && rows[0]!.length <= 1 ? rows[0]! : [this.helper(`${stem}_group`, item.span, () => rows)];
    const copies = (count: number): Placed[] => Array.from({ length: count }, () => one).flat();
    enforce("expansion", (this.added += max === Infinity ? min : min + 4 * (max - min)), this.owner, span);
    if (max === Infinity)
      return [...copies(min - 1), this.helper(`${stem}_plus`, span, (self) => [one, [self, ...one]])];
    // Nested options give each count one derivation, where options side by side would give many.
    let rest: Placed[] = [];
    for (let most = 1; most <= max - min; most++) {
      const fewer = rest;
      rest = [this.helper(`${stem}_${most === 1 ? "opt" : `upto${most}`}`, span, () => [[], [...one, ...fewer]])];
    }
    return [...copies(min), ...rest];
  }

  private helper(wanted: string, span: Span, rows: (self: Placed) => Placed[][]): Placed {
    const name = this.namer.fresh(wanted);
    this.anonymous.add(name);
    const self = { symbol: name, span };
    for (const row of rows(self)) this.helpers.push(origin(name, span, row, span));
    return self;
  }
}

function origin(name: string, nameSpan: Span, row: readonly Placed[], span: Span): Origin {
  return {
    name,
    nameSpan,
    span,
    symbols: row.map(({ symbol }) => symbol),
    symbolSpans: row.map((placed) => placed.span),
  };
}
