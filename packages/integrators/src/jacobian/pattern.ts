/** Lists of indices, one after another: list k runs from `starts[k]` to before `starts[k + 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** The positions in `keys`, listed under each key below `count`. Negative keys are left out. */
export function groupBy(keys: Int32Array, count: number): Lists {
  const starts = new Int32Array(count + 1);
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) starts[keys[k] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const [items, next] = [new Int32Array(starts[count]), starts.slice()];
  for (let k = 0; k < keys.length; k++) if (keys[k] >= 0) items[next[keys[k]]++] = k;
  return { starts, items };
}

export function listAt({ starts, items }: Lists, k: number): Int32Array {
  return items.subarray(starts[k], starts[k + 1]);
}

/** The places of a matrix's entries. */
export interface Pattern {
  readonly rows: Int32Array;
  readonly columns: Int32Array;
}

/** The entries of each row of a square matrix: the diagonal one, and those in any of these patterns, each once. */
export function unite(size: number, patterns: readonly Pattern[]): Pattern {
  const byRow = patterns.map(({ rows }) => groupBy(rows, size));
  const [rows, columns] = [0, 0].map(() => new Int32Array(patterns.reduce((sum, { rows }) => sum + rows.length, size)));
  const lastRow = new Int32Array(size).fill(-1);
  let count = 0;
  function add(i: number, j: number): void {
    if (lastRow[j] === i) return;
    rows[count] = lastRow[j] = i;
    columns[count++] = j;
  }
  for (let i = 0; i < size; i++) {
    add(i, i);
    for (let p = 0; p < patterns.length; p++) {
      const { starts, items } = byRow[p];
      for (let at = starts[i]; at < starts[i + 1]; at++) add(i, patterns[p].columns[items[at]]);
    }
  }
  return { rows: rows.slice(0, count), columns: columns.slice(0, count) };
}

/** The pattern of lists that hold the columns of each row. */
export function patternOf(lists: readonly ArrayLike<number>[]): Pattern {
  const [rows, columns] = [0, 0].map(() => new Int32Array(lists.reduce((sum, { length }) => sum + length, 0)));
  let count = 0;
  lists.forEach((list, i) => {
    for (let k = 0; k < list.length; k++, count++) {
      rows[count] = i;
      columns[count] = list[k];
    }
  });
  return { rows, columns };
}
