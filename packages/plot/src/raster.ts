import type { GridValues } from './chart.js';
import type { Scale } from './scale.js';
import type { Place } from './trace.js';

/** The interval of `points` that holds `value`, and how far along it the value lies. Outside, the share is NaN. */
export function locate(points: ArrayLike<number>, value: number): [lower: number, upper: number, share: number] {
  let [lower, upper] = [0, points.length - 1];
  if (upper === 0) return [0, 0, 0];
  if (!(value >= points[0] && value <= points[upper])) return [0, 0, NaN];
  while (upper - lower > 1) {
    const middle = (lower + upper) >> 1;
    if (points[middle] <= value) lower = middle;
    else upper = middle;
  }
  return [lower, upper, (value - points[lower]) / (points[upper] - points[lower])];
}

/** The grid's values at the centres of the pixels, by bilinear interpolation, row by row from the top. */
export function rasterize(grid: GridValues, x: Scale, y: Scale, width: number, height: number): Float64Array {
  const pixels = new Float64Array(width * height);
  const { values } = grid;
  const ny = grid.y.length;
  const columns = Array.from({ length: width }, (_, column) => locate(grid.x, x.valueAt((column + 0.5) / width)));
  for (let row = 0; row < height; row++) {
    const [below, above, up] = locate(grid.y, y.valueAt(1 - (row + 0.5) / height));
    columns.forEach(([left, right, across], column) => {
      const onLeft = (1 - up) * values[left * ny + below] + up * values[left * ny + above];
      const onRight = (1 - up) * values[right * ny + below] + up * values[right * ny + above];
      pixels[row * width + column] = (1 - across) * onLeft + across * onRight;
    });
  }
  return pixels;
}

/**
 * The closed outlines of the part of a grid below `level`, by marching squares. Each has that part on its left, so the
 * outline of a hole runs the other way round.
 */
export function outlines(grid: GridValues, level: number, x: Scale, y: Scale): Place[][] {
  const [nx, ny] = [grid.x.length, grid.y.length];
  // A rim of nodes that are outside closes the outlines along the edge of the grid.
  const valueAt = (i: number, j: number): number =>
    i < 0 || j < 0 || i >= nx || j >= ny ? NaN : grid.values[i * ny + j];
  const next = new Map<string, { to: string; place: Place }>();
  function crossing([i, j]: number[], [k, l]: number[]): { key: string; place: Place } {
    const place = (a: number, b: number): Place => [
      x.position(grid.x[Math.max(0, Math.min(nx - 1, a))]),
      y.position(grid.y[Math.max(0, Math.min(ny - 1, b))]),
    ];
    const [from, to] = [place(i, j), place(k, l)];
    const rise = valueAt(k, l) - valueAt(i, j);
    const share = Number.isFinite(rise) ? (level - valueAt(i, j)) / rise : 0.5;
    return {
      key: `${i + k},${j + l}`,
      place: [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])],
    };
  }
  for (let i = -1; i < nx; i++) {
    for (let j = -1; j < ny; j++) {
      const corners = [0, 1, 2, 3].map((k) => [i + (((k + 1) >> 1) & 1), j + (k >> 1)]);
      const inside = corners.map(([a, b]) => valueAt(a, b) < level);
      for (let side = 0; side < 4; side++) {
        if (!inside[side] || inside[(side + 1) % 4]) continue;
        let entry = (side + 1) % 4;
        while (!inside[(entry + 1) % 4]) entry = (entry + 1) % 4;
        const { key, place } = crossing(corners[side], corners[(side + 1) % 4]);
        next.set(key, { place, to: crossing(corners[entry], corners[(entry + 1) % 4]).key });
      }
    }
  }
  const loops: Place[][] = [];
  for (const start of next.keys()) {
    const loop: Place[] = [];
    for (let key = start, link = next.get(key); link; key = link.to, link = next.get(key)) {
      loop.push(link.place);
      next.delete(key);
    }
    loops.push([...loop, loop[0]]);
  }
  return loops;
}

/** The pieces of outlines that do not just follow the frame of the plotting area. */
export function borders(loops: readonly Place[][]): Place[][] {
  const onFrame = (place: Place): boolean => place.some((position) => Math.abs(position - 0.5) > 0.5 - 1e-9);
  const pieces: Place[][] = [];
  for (const loop of loops) {
    pieces.push([]);
    loop.forEach((place, k) => {
      if (k > 0 && onFrame(loop[k - 1]) && onFrame(place)) pieces.push([]);
      pieces[pieces.length - 1].push(place);
    });
  }
  return pieces.filter((piece) => piece.length > 1);
}
