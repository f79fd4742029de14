/**
 * The opposite of lowering: turns the helpers that are marked as in place back into options, repeats and groups.
 *
 *     list -> item list_star    list_star -> ε | list_star "," item
 *     list ::= item ("," item)*
 */
import { innermostFirst } from "../../analysis/reachable.js";
import { rulesOf, type Grammar, type Rule } from "../../grammar/grammar.js";
import { enforce } from "../../grammar/limits.js";
import { plainSymbol, symbolKey, type GrammarSymbol } from "../../grammar/symbol.js";

/** `key` is equal for two of these that are the same but for the order of a choice. `size` counts its symbols. */
export type Raised = { readonly key: number; readonly size: number } & (
  | { readonly kind: "symbol"; readonly symbol: GrammarSymbol; readonly rule: Rule }
  | { readonly kind: "sequence"; readonly items: readonly Raised[] }
  | { readonly kind: "choice"; readonly items: readonly Raised[] }
  | ({ readonly kind: "repeat" } & Count)
);

interface Count {
  readonly item: Raised;
  readonly min: number;
  readonly max: number;
}

const countOf = (node: Raised): Count => (node.kind === "repeat" ? node : { item: node, min: 1, max: 1 });
const itemsOf = (node: Raised): readonly Raised[] => (node.kind === "sequence" ? node.items : [node]);

/** Whether it can be empty by its operators alone. */
function canBeEmpty(node: Raised): boolean {
  if (node.kind === "repeat") return node.min === 0 || canBeEmpty(node.item);
  return node.kind === "sequence"
    ? node.items.every(canBeEmpty)
    : node.kind === "choice" && node.items.some(canBeEmpty);
}

export class Raiser {
  private readonly helpers = new Map<GrammarSymbol, Raised>();

  /** Two raisers that share `keys` give keys that can be compared. */
  constructor(
    grammar: Grammar,
    inPlace: ReadonlySet<string>,
    private readonly keys = new Map<string, number>(),
  ) {
    for (const name of innermostFirst(grammar, inPlace)) {
      const rules = rulesOf(grammar, name);
      const [left, right] = [0, -1].map((end) => rules.filter(({ symbols }) => symbols.at(end) === name)) as [
        Rule[],
        Rule[],
      ];
      const steps =
        left.length > 0 ? left.map((rule) => this.row(rule, 1)) : right.map((rule) => this.row(rule, 0, -1));
      const base = this.rules(rules.filter(({ symbols }) => !symbols.includes(name)));
      const loop = this.repeat(this.choice(steps), 0, Infinity);
      this.helpers.set(name, this.sequence(left.length > 0 ? [base, loop] : [loop, base]));
    }
  }

  /** Whether several rules all end in one helper, so that `a x* | b x*` is better written `(a | b) x*`. */
  sharesEnd(rules: readonly Rule[]): boolean {
    const last = rules[0]?.symbols.at(-1);
    const loop = last !== undefined && this.helpers.get(last);
    return (
      rules.length > 1 &&
      Boolean(loop) &&
      countOf(loop as Raised).max === Infinity &&
      rules.every(({ symbols }) => symbols.at(-1) === last)
    );
  }

  /** The choice among some rules. */
  rules(rules: readonly Rule[]): Raised {
    const node = this.sharesEnd(rules)
      ? this.sequence([this.choice(rules.map((rule) => this.row(rule, 0, -1))), this.row(rules[0]!, -1)])
      : this.choice(rules.map((rule) => this.row(rule)));
    enforce("expansion", node.size, rules[0]?.origin.name, rules[0]?.origin.span);
    return node;
  }

  private row(rule: Rule, start?: number, end?: number): Raised {
    const raise = (symbol: GrammarSymbol): Raised =>
      this.helpers.get(symbol) ?? {
        kind: "symbol",
        symbol,
        rule,
        key: this.key(`:${symbolKey(plainSymbol(symbol))}`),
        size: 1,
      };
    const items: Raised[] = [];
    const symbols = rule.symbols.slice(start, end);
    for (let at = 0, count: number; at < symbols.length; at += count) {
      const item = raise(symbols[at]!);
      // Copies of a group are counted here, before its symbols are mixed with their neighbours.
      const isGroup = item.kind === "sequence" && !canBeEmpty(item);
      for (count = 1; isGroup && symbols[at + count] === symbols[at];) count++;
      items.push(this.repeat(item, count, count));
    }
    return this.sequence(items);
  }

  /** Neighbours with one item become one count: `x x*` is `x+`, and so is `a b (a b)*` for the item `a b`. */
  private sequence(parts: readonly Raised[]): Raised {
    const items: Raised[] = [];
    for (const part of parts.flatMap(itemsOf)) {
      let next = part;
      for (let { item, min, max } = countOf(next); items.length > 0; { item, min, max } = countOf(next)) {
        const [last, inner] = [countOf(items.at(-1)!), itemsOf(item)];
        const isWrittenOut =
          inner.length > 1 && inner.every(({ key }, at) => items[items.length - inner.length + at]?.key === key);
        if ((last.item.key !== item.key && !isWrittenOut) || canBeEmpty(item)) break;
        items.length -= isWrittenOut ? inner.length : 1;
        next = isWrittenOut ? this.repeat(item, min + 1, max + 1) : this.repeat(item, min + last.min, max + last.max);
      }
      items.push(next);
    }
    return this.list(
      "sequence",
      items,
      items.map(({ key }) => key),
    );
  }

  /** Counts of one item that meet become one count, and an empty right side makes an option. */
  private choice(parts: readonly Raised[]): Raised {
    const items: Raised[] = [];
    const places = new Map<number, number>();
    let isOptional = false;
    for (const part of parts.flatMap((each) => (each.kind === "choice" ? each.items : each))) {
      const { item, min, max } = countOf(part);
      const known = places.has(item.key) ? countOf(items[places.get(item.key)!]!) : undefined;
      if (part.size === 0) isOptional = true;
      else if (!known || min > known.max + 1 || known.min > max + 1) places.set(item.key, items.push(part) - 1);
      else items[places.get(item.key)!] = this.repeat(item, Math.min(min, known.min), Math.max(max, known.max));
    }
    const node =
      items.length === 0 ? this.sequence([]) : this.list("choice", items, items.map(({ key }) => key).sort());
    return isOptional ? this.repeat(node, 0, 1) : node;
  }

  private repeat(item: Raised, min: number, max: number): Raised {
    if (item.size === 0 || (min === 1 && max === 1)) return item;
    if (item.kind === "repeat" && item.min <= 1) return this.repeat(item.item, min * item.min, max * item.max);
    return { kind: "repeat", item, min, max, key: this.key(`${min}-${max} ${item.key}`), size: item.size };
  }

  private list(kind: "sequence" | "choice", items: readonly Raised[], keys: readonly number[]): Raised {
    if (items.length === 1) return items[0]!;
    return {
      kind,
      items,
      key: this.key(`${kind} ${keys.join()}`),
      size: items.reduce((sum, { size }) => sum + size, 0),
    };
  }

  private key(text: string): number {
    if (!this.keys.has(text)) this.keys.set(text, this.keys.size);
    return this.keys.get(text)!;
  }
}
