/**
 * Solves a few linear equations, given by their columns, by elimination with scaled pivoting. A singular matrix gives
 * values that are not finite. The core cannot use `linalg`, which builds on it.
 */
export function solveSmall(columns: readonly (readonly number[])[], right: readonly number[]): number[] {
  const rows = right.map((value, i) => {
    const size = Math.max(...columns.map((column) => Math.abs(column[i])));
    return [...columns.map((column) => column[i] / size), value / size];
  });
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((at, row, i) => (i > k && Math.abs(row[k]) > Math.abs(rows[at][k]) ? i : at), k);
    const pivot = rows[best].map((value) => value / rows[best][k]);
    rows[best] = rows[k];
    rows.forEach((row, i) => (rows[i] = i === k ? pivot : row.map((value, j) => value - row[k] * pivot[j])));
  }
  return rows.map((row) => row[rows.length]);
}
