/**
 * A cluster is a symbol and the nullable symbols that follow it. This finds the clusters that fusing needs, and the shape
 * of their rules. It makes no recipes, so that a grammar that grows too large is found out cheaply.
 */
import type { FirstAndFollow } from "../../analysis/first-and-follow.js";
import { nullableTest } from "../../analysis/nullable.js";
import type { Grammar, Rule } from "../../grammar/grammar.js";
import { isName, SymbolNumbers, type GrammarSymbol } from "../../grammar/symbol.js";

/** A linked list. Equal clusters are one object. */
export interface Cluster {
  readonly id: number;
  readonly head: GrammarSymbol;
  readonly tail: Cluster | undefined;
  readonly length: number;
  /** It holds a nullable symbol that can begin with what can follow it. */
  readonly isContested: boolean;
}

/** The strings of a cluster in which at least one of its first `among` symbols is not empty. */
export interface Fused {
  readonly cluster: Cluster;
  readonly among: number;
}

/** A piece of a rule's right side, which stands for `own` of its symbols and maybe for some more after them. */
interface Segment {
  readonly fused: Fused;
  readonly own: number;
  /** Each of its symbols can be empty, and so the rule comes with it and without it. */
  readonly isOptional: boolean;
}

/** One way to expand a fused symbol, or to put it as the head and then the tail. */
export interface Shape {
  /** The head's rule. Without one, the first segment is the head itself. */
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

  /** The ways in which a cluster's head reads something. */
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
      // Only contested symbols could pile up without end, and the conflict that they cause stays in any case.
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
   * Every fused symbol that the starts lead to. It gives up when `fits` says no, which is told the size of each rule
   * and the number of symbols so far.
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
