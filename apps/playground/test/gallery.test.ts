import { readFileSync } from 'node:fs';
import { readProblem, solve } from 'fracsolve';
import { expect, it } from 'vitest';
import gallery from '../gallery.json' with { type: 'json' };

const textOf = (file: string) => readFileSync(new URL(`../../../examples/${file}`, import.meta.url), 'utf8');

/** The fields of an example at its output times, on an even grid. */
function fieldsOf(file: string, [from, to]: number[]) {
  const { problem, options } = readProblem(textOf(file));
  const x = Array.from({ length: 401 }, (_, k) => from + ((to - from) * k) / 400);
  const { values } = solve(problem, options).toResult({ x });
  return (name: string) => (values[name] as ArrayLike<number>[]).map((row) => Array.from(row));
}

it.each(gallery)('$title carries no shell command', ({ file }) => {
  expect(textOf(file)).not.toMatch(/\b(fracsolve|npm|npx|node) [a-z]|\s--[a-z]|\$ /);
});

it('shows cells that gather, with a positive density and attractant, and none lost', () => {
  const field = fieldsOf('gallery/gathering.yaml', [0, 10]);
  const last = field('cells').at(-1)!;
  expect(Math.min(...field('cells').flat(), ...field('attractant').flat())).toBeGreaterThan(0);
  expect(Math.max(...last)).toBeGreaterThan(5);
  expect(last.slice(1).reduce((sum, value) => sum + value) / 400).toBeCloseTo(1, 3);
});

it('shows no negative density in one-sided chemotaxis', () => {
  expect(Math.min(...fieldsOf('gallery/one-sided-chemotaxis.yaml', [-1, 1])('u').flat())).toBeGreaterThan(-1e-6);
});
