/**
 * Solves x = M x + b for each column b of `sides`, where no entry of M is negative. That is the sum of the series
 * b + M b + M² b + …, and there is none if the series diverges, which shows as a pivot that is not positive.
 */
export function solveSeries(
  matrix: readonly Float64Array[],
  sides: readonly Float64Array[],
): Float64Array[] | undefined {
  const size = matrix.length;
  const rows = matrix.map((weights, i) => {
    const row = new Float64Array(size + sides[i]!.length);
    row.set(weights.map((weight) => -weight));
    row.set(sides[i]!, size);
    row[i]!++;
    return row;
  });
  for (const [i, pivotRow] of rows.entries()) {
    const pivot = pivotRow[i]!;
    if (!(pivot > SMALLEST_PIVOT)) return undefined;
    for (let k = i; k < pivotRow.length; k++) pivotRow[k]! /= pivot;
    for (const row of rows) {
      const factor = row[i]!;
      if (row === pivotRow || factor === 0) continue;
      for (let k = i; k < row.length; k++) row[k]! -= factor * pivotRow[k]!;
    }
  }
  return rows.map((row) => row.slice(size));
}

/** Below this, a pivot is a rounding error away from zero. */
const SMALLEST_PIVOT = 1e-14;
