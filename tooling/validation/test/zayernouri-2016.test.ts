import { readFileSync } from 'node:fs';
import { createDefaultSolver, readProblem } from 'fracsolve';
import { expect, test } from 'vitest';
import { paper } from '../src/papers/zayernouri-2016.js';
import { reproduces } from './reproduces.js';

reproduces(paper);

test('the Keller–Segel example has the recomputed error of Table 6 at t = 2', () => {
  const text = readFileSync(
    new URL('../../../examples/papers/zayernouri-2016/keller-segel.yaml', import.meta.url),
    'utf8',
  );
  const solver = createDefaultSolver();
  const { problem, options } = readProblem(text, { solver });
  const solution = solver.solve(problem, options);
  expect(solution.error({ times: [2] }) / 1.69547e-2).toBeCloseTo(1, 4);
  expect(solution.warnings.join()).not.toMatch(/exponent/);
});
