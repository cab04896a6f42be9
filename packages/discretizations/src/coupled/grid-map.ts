import type { SpaceAction } from '@fracsolve/core';
import { applyAlong, forEachInRow, identityMap, lineMap, type LineMap } from '../common/line-map.js';

/** A linear map between values on two grids. */
export interface GridMap {
  /** The result is a new array, or the argument itself. */
  apply(values: Float64Array): Float64Array;
  /** The whole matrix. A map that goes through modes has none. */
  readonly entries?: () => LineMap;
  /** What it does to a wave. Without it, nothing. */
  readonly action?: SpaceAction;
}

/** The part of a map on padded lines that acts on the unknowns. */
export function withoutPadding(map: LineMap): LineMap {
  const columns = map.columns - 2;
  return lineMap(map.rows, columns, (row, add) =>
    forEachInRow(map, row, (column, weight) => column > 0 && column <= columns && add(column - 1, weight)),
  );
}

function kronecker(x: LineMap, y: LineMap): LineMap {
  return lineMap(x.rows * y.rows, x.columns * y.columns, (row, add) =>
    forEachInRow(x, Math.floor(row / y.rows), (i, first) =>
      forEachInRow(y, row % y.rows, (j, second) => add(i * y.columns + j, first * second)),
    ),
  );
}

/** One map along each axis. A number stands for the identity of that size. */
export function alongAxes(maps: readonly (LineMap | number)[], action?: SpaceAction): GridMap {
  const [x, y = 1] = maps;
  const [rows, columns] = [typeof x === 'number' ? x : x.rows, typeof y === 'number' ? y : y.columns];
  const full = (map: LineMap | number): LineMap => (typeof map === 'number' ? identityMap(map) : map);
  let entries: LineMap | undefined;
  return {
    action,
    apply(values) {
      const between = typeof x === 'number' ? values : applyAlong(x, values, 1, columns);
      return typeof y === 'number' ? between : applyAlong(y, between, rows, 1);
    },
    entries: () => (entries ??= y === 1 ? full(x) : kronecker(full(x), full(y))),
  };
}
