import { expect, test } from 'vitest';
import { fracsolve, scratch, SQUARE } from './helpers.js';

test.each([
  ['', [], true],
  ['', ['--no-verify'], false],
  ['solver: { verify: false }', [], false],
  ['solver: { verify: false }', ['--verify'], true],
])('with "%s" and %j, the summary and the result say whether it is checked', async (solver, flags, isChecked) => {
  const { out, err } = await fracsolve('solve', scratch().write('p.yaml', SQUARE + solver), '-f', 'json', ...flags);
  expect(err).toMatch(isChecked ? /, checked: estimated error \d\.\de-\d+\n$/ : /, not checked\n$/);
  expect(JSON.parse(out).errorEstimate < 1e-5).toBe(isChecked);
});

test('too few steps warn, and the solve still succeeds', async () => {
  const file = scratch().write('p.yaml', `${SQUARE}solver: { time: { scheme: grunwald-letnikov, steps: 4 } }`);
  const { status, err } = await fracsolve('solve', file);
  expect(status).toBe(0);
  expect(err).toMatch(/^warning: .*Raise solver.time.steps above 4[^]*see the warning\)\n$/);
});

test('converge says when it has met rounding', async () => {
  const line = `model: ode\nequations: ["y' = 0.1"]\ninitial: { y: 1 }\ntime: [0, 1]\nsolver: { time: implicit-euler }`;
  const { out } = await fracsolve('converge', scratch().write('p.yaml', line));
  expect(out).toMatch(/^ *2000 .* converged /m);
  expect(out).toContain('It has converged');
});
