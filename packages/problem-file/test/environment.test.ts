import { createDefaultSolver, readProblem } from 'fracsolve';
import { expect, onTestFinished, test, vi } from 'vitest';

test.each(['LOG_TOKENS', 'LOG_STREAM'])('reading prints nothing under %s, and leaves it set', (name) => {
  vi.stubEnv(name, '1');
  const printers = [vi.spyOn(console, 'log'), vi.spyOn(console, 'dir')];
  onTestFinished(() => void vi.unstubAllEnvs().restoreAllMocks());
  const solver = createDefaultSolver();
  readProblem("{ model: ode, equations: ['D[1] y = -y'], initial: { y: 1 }, time: [0, 1] }", { solver });
  expect(() => readProblem('model: [', { solver })).toThrow('not valid YAML');
  expect([printers.flatMap(({ mock }) => mock.calls), process.env[name]]).toEqual([[], '1']);
});
