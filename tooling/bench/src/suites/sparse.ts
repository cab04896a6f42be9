import { isolated } from '../measure.js';
import type { Suite } from '../suite.js';

/** For each shape, the code that links node i of n to others, and its usual size. */
const SHAPES = {
  chain: ['if (i + 1 < n) link(i, i + 1);', 10_000],
  grid: [
    'const m = Math.round(n ** 0.5); if ((i + 1) % m && i + 1 < n) link(i, i + 1); if (i + m < n) link(i, i + m);',
    2500,
  ],
  network: ['for (const k of [1, 2]) link(i, Math.floor(n * ((1e4 * Math.abs(Math.sin(k * i + k))) % 1)));', 2500],
} as const;

function program(links: string, size: number, isListed: boolean): string {
  return `
    const n = ${size};
    const sparsity = Array.from({ length: n }, (_, i) => [i]);
    const ends = [];
    const link = (i, j) => (sparsity[i].push(j), sparsity[j].push(i), ends.push(i, j));
    for (let i = 0; i < n; i++) { ${links} }
    function rhs(t, y, out) {
      for (let i = 0; i < n; i++) out[i] = y[i] - y[i] * y[i] * y[i];
      for (let k = 0; k < ends.length; k += 2) {
        const flow = 100 * (y[ends[k + 1]] - y[ends[k]]);
        out[ends[k]] += flow;
        out[ends[k + 1]] -= flow;
      }
    }
    const initial = Array.from({ length: n }, (_, i) => 0.1 + 0.5 * Math.sin(0.1 * i));
    const problem = fracsolve.ode({ order: 0.7, rhs, initial, time: [0, 10], ${isListed ? 'sparsity,' : ''} output: { times: [10] } });
    fracsolve.solve(problem, { keep: 'output' });`;
}

export const run: Suite = () => [
  {
    title: 'Sparse systems at a usual size and at ten times that',
    method:
      'Bistable nodes of order 0.7 that diffuse along their links, at the default tolerance. One solve in a fresh process, with its peak resident memory. The last column is the usual size with no sparsity given.',
    columns: [
      'shape',
      'unknowns',
      'time (ms)',
      'memory (MB)',
      '10× time ratio',
      '10× memory ratio',
      'probed time ratio',
    ],
    rows: Object.entries(SHAPES).map(([name, [links, size]]) => {
      const [usual, large] = [size, 10 * size].map((each) => isolated(program(links, each, true)));
      const probed = isolated(program(links, size, false));
      const { milliseconds, megabytes } = usual;
      return [
        name,
        size,
        milliseconds,
        megabytes,
        large.milliseconds / milliseconds,
        large.megabytes / megabytes,
        probed.milliseconds / milliseconds,
      ];
    }),
  },
];
