/**
 * A cluster is a symbol with the nullable symbols after it: in `S -> a B C d`, with `B` and `C` nullable, the clusters
 * are `a B C` and `d`. This file finds the clusters that `fuseNullable` needs, and the shapes of their rules. It makes
 * no recipes, so that it is cheap to learn that a grammar would grow too large.
 */
import type { FirstAndFollow } from "../../analysis/first-and-follow.js";
import { nullableTest } from "../../analysis/nullable.js";
import type { Grammar, Rule } from "../../grammar/grammar.js";
import { isName, SymbolNumbers, type GrammarSymbol } from "../../grammar/symbol.js";

/** A cluster as a linked list of its symbols. Equal clusters are the same object. */
export interface Cluster {
  readonly id: number;
  readonly head: GrammarSymbol;
  readonly tail: Cluster | undefined;
  readonly length: number;
  /** One of its nullable names can begin with a terminal that can also follow that name, which is an LL(1) conflict. */
  readonly isContested: boolean;
}

/**
 * A symbol of the output. It matches the strings of a cluster in which one of the first `among` symbols is not empty.
 */
export interface Fused {
  readonly cluster: Cluster;
  readonly among: number;
}

/**
 * A fused symbol on a new right side. It covers `own` symbols of the head's rule, and may cover the cluster's tail too.
 */
interface Segment {
  readonly fused: Fused;
  readonly own: number;
  /** All of its symbols are nullable, so the rule is written with it and without it. */
  readonly isOptional: boolean;
}

/** One right side of a fused symbol, before its optional segments are left out. */
export interface Shape {
  /** The rule that replaces the head. Undefined if the head is a terminal, which is then the first segment. */
  readonly rule: Rule | undefined;
  readonly segments: readonly Segment[];
}

export class Clusters {
  private readonly numbers = new SymbolNumbers();
  private readonly clusters = new Map<number, Cluster>();
  private readonly fusedSymbols = new Map<number, Fused>();
  private readonly isNullable: (symbol: GrammarSymbol) => boolean;

  constructor(
    private readonly grammar: Grammar,
    private readonly sets: FirstAndFollow,
  ) {
    this.isNullable = nullableTest(grammar);
  }

  of(symbols: readonly GrammarSymbol[], tail?: Cluster): Cluster {
    return symbols.reduceRight((rest, head) => this.prepend(head, rest), tail)!;
  }

  fused(cluster: Cluster, among = 1): Fused {
    const key = among * 2 ** 26 + cluster.id;
    if (!this.fusedSymbols.has(key)) this.fusedSymbols.set(key, { cluster, among });
    return this.fusedSymbols.get(key)!;
  }

  /** One shape for each rule of the head that is not empty, or a single shape if the head is a terminal. */
  shapes({ head, tail }: Cluster): Shape[] {
    const apart = tail ? [{ fused: this.fused(tail, tail.length), own: 0, isOptional: true }] : [];
    if (!isName(head)) {
      const alone = { fused: this.fused(this.of([head])), own: 1, isOptional: false };
      return [{ rule: undefined, segments: [alone, ...apart] }];
    }
    return this.grammar.rules.get(head)!.flatMap((rule) => {
      const groups: GrammarSymbol[][] = [];
      for (const symbol of rule.symbols) {
        if (groups.length > 0 && this.isNullable(symbol)) groups.at(-1)!.push(symbol);
        else groups.push([symbol]);
      }
      if (groups.length === 0) return [];
      // The tail joins the rule's last cluster, unless both are contested. With `A -> a A B | ε`, joining would give `A
      // B`, `A B B` and so on without end, and the conflict would remain anyway.
      const joins = !tail?.isContested || !this.of(groups.at(-1)!).isContested;
      const segments = groups.map((symbols, index): Segment => {
        const cluster = this.of(symbols, joins && index === groups.length - 1 ? tail : undefined);
        const isEmptiable = this.isNullable(symbols[0]!);
        return {
          fused: this.fused(cluster, isEmptiable ? symbols.length : 1),
          own: symbols.length,
          isOptional: isEmptiable && groups.length > 1,
        };
      });
      return { rule, segments: joins ? segments : [...segments, ...apart] };
    });
  }

  /**
   * Every fused symbol that the starts lead to, or undefined as soon as `mayGrow` returns false. `mayGrow` gets the
   * size about to be added, the rule that adds it, and the number of fused symbols so far.
   */
  discover(mayGrow: (size: number, rule: Rule | undefined, count: number) => boolean): Fused[] | undefined {
    const found = new Set(this.grammar.starts.map((start) => this.fused(this.of([start]))));
    for (const { cluster, among } of found) {
      if (among > 1) {
        found.add(this.fused(cluster)).add(this.fused(cluster.tail!, among - 1));
        if (!mayGrow(4, undefined, found.size)) return undefined;
        continue;
      }
      for (const { rule, segments } of this.shapes(cluster)) {
        const copies = 2 ** segments.filter((segment) => segment.isOptional).length;
        if (!mayGrow(copies * (1 + segments.length), rule, found.size)) return undefined;
        for (const { fused } of segments) if (!isTerminal(fused)) found.add(fused);
      }
    }
    return [...found];
  }

  private prepend(head: GrammarSymbol, tail: Cluster | undefined): Cluster {
    const key = this.numbers.of(head) * 2 ** 26 + (tail?.id ?? 0);
    let cluster = this.clusters.get(key);
    if (!cluster) {
      const isContested =
        tail?.isContested ||
        (this.isNullable(head) && (this.sets.first(head) & this.sets.follow(head as string)) !== 0n);
      cluster = { id: this.clusters.size + 1, head, tail, length: 1 + (tail?.length ?? 0), isContested };
      this.clusters.set(key, cluster);
    }
    return cluster;
  }
}

export const isTerminal = ({ cluster }: Fused): boolean => !cluster.tail && !isName(cluster.head);
