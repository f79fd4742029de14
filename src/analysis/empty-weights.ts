import { fail } from "../grammar/diagnostic.js";
import { showName, type Grammar, type Rule } from "../grammar/grammar.js";
import { enforce } from "../grammar/limits.js";
import { components } from "./components.js";
import { emptyGraph } from "./empty-ways.js";
import { solveSeries } from "./linear.js";
import { emptyRules } from "./nullable.js";

/**
 * The total weight of each nullable name's ways. `S -> S S [p] | ε [q]` has endlessly many, and their total is the
 * least solution of x = p x² + q.
 */
export function emptyWeights(grammar: Grammar): Map<string, number> {
  const rules = emptyRules(grammar);
  const weights = new Map<string, number>();
  const hasWeight = (rule: Rule): boolean => rule.weight > 0;
  for (const [name, list] of rules) rules.set(name, list.filter(hasWeight));
  for (const { members, isCyclic } of components(emptyGraph(rules))) {
    const first = grammar.rules.get(members[0]!)![0]!;
    enforce("cycleSize", members.length, first.origin.name, first.origin.span);
    const system = new System(members, rules, weights);
    const solution = isCyclic ? system.leastSolution() : system.apply(new Float64Array(1));
    if (!solution?.every(Number.isFinite)) diverges(grammar, first);
    members.forEach((name, index) => weights.set(name, solution[index]!));
  }
  return weights;
}

/** Throws the error for a cycle whose weights have no finite sum. */
export function diverges(grammar: Grammar, rule: Rule): never {
  const name = grammar.movedFrom.has(rule.name) ? rule.name : rule.origin.name;
  fail("weights-diverge", `the weights of the derivations of ${showName(grammar, name)} add up to infinity`, {
    at: rule.origin.span,
    cure: "lower the weights on its cycle, so that going round it has a weight below 1",
  });
}

/** The equations x = f(x) for one group of names that use one another. x has each name's weight of being empty. */
class System {
  private readonly indexes: Map<string, number>;

  constructor(
    private readonly members: readonly string[],
    private readonly rules: ReadonlyMap<string, readonly Rule[]>,
    private readonly known: ReadonlyMap<string, number>,
  ) {
    this.indexes = new Map(members.map((name, index) => [name, index]));
  }

  /** Newton's method from zero, which rises to the least solution. */
  leastSolution(): Float64Array | undefined {
    let x: Float64Array = new Float64Array(this.members.length);
    for (let round = 0; round < 200; round++) {
      if (this.isSolution(x)) return this.rounded(x);
      const errors = [...this.apply(x)].map((value, i) => Float64Array.of(value - x[i]!));
      const step = solveSeries(this.slopes(x), errors);
      if (!step) return undefined;
      const moved = (times: number): Float64Array => x.map((value, i) => value + times * step[i]![0]!);
      // At a double root each iteration only halves the error, and rounding stops it near 1e-8. Twice the move reaches
      // it.
      if (!this.isSolution(moved(1)) && this.isSolution(moved(2)) && x.some(Boolean)) return this.rounded(moved(2));
      x = moved(1);
    }
    return undefined;
  }

  apply(x: Float64Array): Float64Array {
    const total = (rule: Rule): number =>
      this.factors(rule, x).reduce((result, factor) => result * factor, rule.weight);
    return Float64Array.from(this.members, (name) => this.rules.get(name)!.reduce((sum, rule) => sum + total(rule), 0));
  }

  private factors(rule: Rule, x: Float64Array): number[] {
    return (rule.symbols as string[]).map((name) => this.known.get(name) ?? x[this.indexes.get(name)!]!);
  }

  private slopes(x: Float64Array): Float64Array[] {
    return this.members.map((name) => {
      const row = new Float64Array(x.length);
      for (const rule of this.rules.get(name)!) {
        const factors = this.factors(rule, x);
        (rule.symbols as string[]).forEach((symbol, at) => {
          const index = this.indexes.get(symbol);
          if (index === undefined) return;
          row[index]! += factors.reduce(
            (result, factor, other) => (other === at ? result : result * factor),
            rule.weight,
          );
        });
      }
      return row;
    });
  }

  private isSolution(x: Float64Array): boolean {
    return this.apply(x).every((value, i) => Math.abs(value - x[i]!) <= 8 * Number.EPSILON * value);
  }

  /**
   * Rounds a solution such as 0.99999999 to 1, if that solves the equations too. A later double root would magnify the
   * error.
   */
  private rounded(x: Float64Array): Float64Array {
    const round = x.map((value) => Number(value.toPrecision(7)));
    const isClose = round.every((value, i) => Math.abs(value - x[i]!) <= (value === 1 ? 1e-7 : 1e-10));
    return isClose && this.isSolution(round) ? round : x;
  }
}
