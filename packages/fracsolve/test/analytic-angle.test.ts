import { checkConformance } from '@fracsolve/core/testing';
import { expect, test } from 'vitest';
import { caputoType, createDefaultSolver, prabhakarType, temperedType } from '../src/index.js';

const solver = createDefaultSolver();

/** The status of the check of `analyticAngle`, for a type that claims its own angle or another. */
function statusOf(type, options, claim = {}) {
  const plugin = { ...type, create: (...given) => ({ ...type.create(...given), ...claim }) };
  return checkConformance(plugin, { solver, options }).checks.find(({ name }) => name === 'analyticAngle')?.status;
}

test.each([
  [0.3, -4.5],
  [0.7, 5.3],
  [1, -8],
  [1.6, 0.5],
  [2, 5.3],
  [2, -2],
])('the Prabhakar type states a true angle at rho = %f and gamma = %f', (rho, gamma) => {
  expect(statusOf(prabhakarType, { order: 1.4, rho, gamma, omega: -3 })).toBe('passed');
});

const prabhakar = { order: 1.5, rho: 1, gamma: -1, omega: -2 };

test.each([
  ['a branch point on the negative axis', temperedType, { order: 1.5, rate: 3 }, Infinity],
  ['a branch point far from 0', temperedType, { order: 1.5, rate: 1e5 }, 1.5 * Math.PI],
  ['a branch point just past the negative axis', prabhakarType, { ...prabhakar, rho: 0.95, gamma: 0.5 }, Infinity],
  ['a pole on the negative axis', prabhakarType, prabhakar, Infinity],
  ['poles off the negative axis', prabhakarType, { ...prabhakar, rho: 1.2 }, Math.PI],
  ['a pole on the positive axis', prabhakarType, { ...prabhakar, omega: 2 }, Math.PI],
  ['a branch cut along the positive axis', prabhakarType, { ...prabhakar, gamma: 0.5, omega: 2 }, 1],
])('too wide an angle fails for %s', (_, type, options, analyticAngle) => {
  expect(statusOf(type, options)).toBe('passed');
  expect(statusOf(type, options, { analyticAngle })).toBe('failed');
});

test('too narrow an angle is safe', () => {
  expect(statusOf(caputoType, { order: 0.5 }, { analyticAngle: 2 })).toBe('passed');
});
