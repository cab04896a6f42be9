import { erfc, mittagLeffler } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { allFieldCases, drawCase } from '../src/tolerance/fields/draw.js';
import { caputo } from '../src/tolerance/fields/kernels.js';
import type { KnownField, Reference } from '../src/tolerance/fields/known-field.js';
import { largestDifference } from '../src/tolerance/fields/measure.js';
import { slab, uniform } from '../src/tolerance/fields/piecewise.js';
import { isExempt } from '../src/tolerance/fields/probes.js';
import { bumpReference } from '../src/tolerance/fields/reference/bump.js';
import { galerkinReference } from '../src/tolerance/fields/reference/jacobi-galerkin.js';
import { riesz, skewed } from '../src/tolerance/fields/reference/jumps.js';
import { layersReference, type Layers } from '../src/tolerance/fields/reference/layers.js';
import { raisedSide, withMemory } from '../src/tolerance/fields/reference/product.js';
import { wholeLineReference } from '../src/tolerance/fields/reference/whole-line.js';
import { held, robin, step, ZERO } from '../src/tolerance/fields/sides.js';
import { attemptField, type FieldTrial } from '../src/tolerance/fields/study.js';
import { shortfalls } from '../src/tolerance/fields/target.js';

const { symbol } = caputo(1);
const line = (keys: Partial<Layers>): Layers => ({
  interval: [0, 1],
  symbol,
  diffusion: uniform(1),
  left: ZERO,
  right: ZERO,
  ...keys,
});

function expectField(reference: Reference, t: number, x: number[], exact: (x: number) => number, digits = 9): void {
  reference(t, { x }, 'fine').forEach((value, i) => expect(value).toBeCloseTo(exact(x[i]), digits));
}

describe('the references give closed forms', () => {
  test('the front of Ogata and Banks', () => {
    const [diffusion, t] = [0.002, 0.3];
    const front = line({ diffusion: uniform(diffusion), velocity: 1, left: held(step(1)), frequency: () => 200 });
    const spread = 2 * Math.sqrt(diffusion * t);
    const exact = (x: number): number =>
      (erfc((x - t) / spread) + Math.exp(x / diffusion) * erfc((x + t) / spread)) / 2;
    expectField(layersReference(front), t, [0, 0.2, 0.29, 0.35], exact);
  });

  test('the steady flow through a film and a membrane', () => {
    const wall = line({ diffusion: slab([0.5, 0.501], 0.001, 1), left: robin(-0.25, step(1)) });
    expectField(layersReference(wall), 200, [0.6, 0.9], (x) => (1 - x) / (0.25 + 0.999 + 1));
  });

  test('the heat kernel', () => {
    const release = line({ interval: [-50, 50], pointMass: { point: 3, mass: 2 } });
    expectField(layersReference(release), 1, [1, 3, 4], (x) => Math.exp(-((x - 3) ** 2) / 4) / Math.sqrt(Math.PI));
  });

  test('a bump that drifts once around', () => {
    const bump = {
      interval: [-10, 10],
      symbol,
      diffusion: 0.75,
      velocity: 21,
      height: 2,
      centre: 0,
      width: 1,
    } as const;
    expectField(bumpReference({ ...bump, ends: 'periodic' }), 1, [-1, 1, 2], (x) => Math.exp(-((x - 1) ** 2) / 4));
  });

  test('a mode that decays with memory', () => {
    const mode = withMemory(caputo(0.8).symbol, 1, (t) => Float64Array.of(Math.exp(-3 * t)));
    for (const t of [0.01, 1]) expectField(mode, t, [0], () => mittagLeffler(-3 * t ** 0.8, 0.8));
  });

  test('a square with one raised side, whose middle tends to a quarter', () => {
    const square = raisedSide(caputo(0.5).symbol, 1e8, line({ left: held(step(1)) }), line({ initial: uniform(1) }));
    expect(square(1e8, { x: [0.5], y: [0.5] }, 'fine')[0]).toBeCloseTo(0.25, 5);
  });

  test("Cauchy's distribution, at the Riesz order 1", () => {
    const release = wholeLineReference([-1e5, 1e5], [{ order: 1, weight: 1 }], { point: 0, mass: Math.PI });
    expectField(release, 2, [-30, 0, 1], (x) => 2 / (4 + x * x));
  });

  test('the steady state under a one-sided derivative', () => {
    const jumps = skewed(1.5, 1, 0);
    const filled = galerkinReference({
      interval: [0, 1],
      symbol,
      jumps,
      diffusion: () => 1,
      role: 'source',
      shape: () => 1,
    });
    expectField(filled, 20, [0.01, 0.6], (x) => (Math.sqrt(x) * (1 - x)) / (0.75 * Math.sqrt(Math.PI)));
  });

  test('equal factors on both sides are a Riesz derivative', () => {
    const factor = -1 / (2 * Math.cos(0.65 * Math.PI));
    const { lower, strength } = skewed(1.3, factor, factor);
    expect([lower, strength]).toEqual([expect.closeTo(riesz(1.3).lower, 12), expect.closeTo(1, 12)]);
  });
});

describe('the measure', () => {
  test('skips the places that do not count, and sees a NaN', () => {
    const sample = { places: { x: [0, 1] }, counted: [false, true], rows: [{ t: 1, values: Float64Array.of(1, 2) }] };
    expect(largestDifference([sample], () => Float64Array.of(9, 2.5)).size).toBe(0.5);
    expect(largestDifference([sample], () => Float64Array.of(1, NaN)).size).toBe(Infinity);
  });

  test('exempts a hundredth of a rectangle around a point, and along a side', () => {
    const known: KnownField = {
      keys: { model: '', domain: { x: [0, 10], y: [0, 1] }, time: [0, 1] },
      exact: () => new Float64Array(),
      singular: [{ x: 5, y: 0.5 }, { y: 0 }],
    };
    expect([isExempt(known, 5.09, 0.5), isExempt(known, 2, 0.009)]).toEqual([true, true]);
    expect([isExempt(known, 5.11, 0.5), isExempt(known, 5, 0.52)]).toEqual([false, false]);
  });

  test('finds a coarse grid wrong, and counts a refusal as a failure', () => {
    const drawn = drawCase(allFieldCases(1)[0]);
    expect(attemptField(drawn, { space: { scheme: 'central-difference', cells: 8 } }).ratio).toBeGreaterThan(100);
    expect(attemptField({ ...drawn, text: 'model: unknown' })).toMatchObject({ failed: true, ratio: Infinity });
  });
});

test('the target allows one miss in twenty, if it is warned of', () => {
  const right: FieldTrial = {
    ...{ seed: 0, family: 'made up', draw: 0, text: '', tolerance: 1, redraws: 0 },
    ...{ ratio: 9, where: '', failed: false, warnings: [], seconds: 0 },
  };
  const warned = { ...right, ratio: 11, warnings: ['The tolerance was not met.'] };
  const among = (...misses: FieldTrial[]): string[] =>
    shortfalls([...new Array<FieldTrial>(19).fill(right), ...misses]);
  expect(among(warned)).toEqual([]);
  expect(among(warned, warned)).toEqual([expect.stringContaining('Only 19 of 21')]);
  expect(among({ ...warned, warnings: [] })).toEqual([expect.stringContaining('wrong in silence')]);
});
