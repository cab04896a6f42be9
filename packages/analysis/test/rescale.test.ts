import type { Stepper, TimeScheme } from 'fracsolve';
import { describe, expect, it } from 'vitest';
import { solver, system } from './files.js';

const TOLERANCE = { rtol: 1e-9, atol: 1e-12 };

/** The adaptive scheme, which multiplies its solution by each factor in turn between steps, and their product so far. */
function rescaling(factors: readonly number[]): { scheme: TimeScheme; product: () => number } {
  const adaptive = solver.plugin('time', 'adaptive');
  let [product, steps] = [1, 0];
  function wrap(stepper: Stepper): Stepper {
    const step = stepper.step.bind(stepper);
    stepper.step = (): void => {
      const factor = factors[steps++ % factors.length];
      if (steps > 1) stepper.rescale?.(factor);
      if (steps > 1) product *= factor;
      step();
    };
    return stepper;
  }
  return { scheme: { ...adaptive, start: (...given) => wrap(adaptive.start(...given)) }, product: () => product };
}

describe('Stepper.rescale of the adaptive scheme', () => {
  it.each([
    ['a memory', 'D[0.6] y = -y', 'y: 1', ''],
    ['an order above 1', 'D[1.7] y + 0.3*D[0.4] y = -y', 'y: [1, 2]', ''],
    ['a delay that reads before the start', 'D[0.8] y = -y(t - 2)', 'y: 1', ''],
    ['a neutral delay', "y' + 0.5*y'(t - 1) = -y", 'y: 1', ''],
    ['a constraint', 'D[0.5] y = -z; 2*z + y = y(t - 1)', 'y: 1, z: 0', ''],
    ['an integral', "y' = -I[0.5] y", 'y: 1', ''],
    ['a varying order', 'D[0.6 + 0.2*sin(t)] y = -y', 'y: 1', ''],
    ['a tempered kernel', 'D[d] y = -y', 'y: 1', 'derivatives: { d: { type: tempered, order: 0.5, rate: 0.3 } }'],
    [
      'a bounded kernel under a jump',
      'D[d] y = -(1 + (t > 2))*y',
      'y: 1',
      'derivatives: { d: { type: atangana-baleanu, order: 0.5 } }',
    ],
  ])('scales the whole solution, with %s', (_, equations, initial, more) => {
    const { problem } = system(equations, initial, `time: [0, 4.5], ${more}`);
    const { scheme, product } = rescaling([4, 0.5, 0.5, 0.25, 2, 2]);
    const [plain] = solver.solve(problem, TOLERANCE).at(4.5);
    const [scaled] = solver.solve(problem, { ...TOLERANCE, time: { scheme } }).at(4.5);
    expect(scaled / product() / plain).toBeCloseTo(1, 6);
  });
});
