// The parts of the adaptive solver, each alone, for the rules whose effect on a whole solve is too slight or too rare to pin.
import { identityOperator } from '@fracsolve/core';
import { describe, expect, test } from 'vitest';
import { radau } from '../src/adaptive/collocation/radau.js';
import { StepPolynomial } from '../src/adaptive/collocation/step-polynomial.js';
import { Clock } from '../src/adaptive/control/clock.js';
import { Controller } from '../src/adaptive/control/controller.js';
import { Scale } from '../src/adaptive/control/scale.js';
import { Tolerance } from '../src/adaptive/control/tolerance.js';
import { Judge } from '../src/adaptive/judge.js';
import { Evidence } from '../src/adaptive/newton/evidence.js';
import { Rounding } from '../src/adaptive/newton/rounding.js';
import { findHidden } from '../src/adaptive/watching/hidden-crossings.js';
import { Relay } from '../src/adaptive/watching/relay.js';
import { Sliding } from '../src/adaptive/watching/sliding.js';
import { TimeProbe } from '../src/adaptive/watching/time-probe.js';
import { adaptive } from '../src/index.js';
import { fieldSystem, stepThrough } from './systems.js';

const { nodes } = radau();
const of = (...values) => Float64Array.from(values);
const scalar = (initial, order = 1, source) => fieldSystem({ order, initial: [[initial]], names: ['y'], source });
const context = { rtol: 1e-6, atol: 1e-9, atolIsDefault: true, outputTimes: [1] };

describe('the controller', () => {
  const START = -12;
  const lengthOf = (rung) => 2 ** (rung / 6);
  /** The error at which a step that is so many rungs longer would meet the aim of 0.3. */
  const allowing = (rungs) => ({ kind: 'accurate', error: 0.3 / lengthOf(rungs) ** 10 });
  const inaccurate = (error) => ({ kind: 'inaccurate', error });

  /** The change of rung after the last of these verdicts, each on a step of the planned length. */
  function change(verdicts, { atStart = false, contraction = 0, size = 1, share = 1 } = {}) {
    const controller = new Controller(1, 0.5, size);
    let before = START;
    for (const verdict of verdicts)
      controller.follow(verdict, share * lengthOf((before = controller.rung)), atStart ? 0 : 1, contraction);
    return controller.rung - before;
  }

  test.each([
    ['rises as far as the error allows', [allowing(2)], {}, 2],
    ['expects a fall to go on', [allowing(0), allowing(-1)], {}, -2],
    ['does not rise after a rejection', [inaccurate(2), allowing(2)], {}, 0],
    ["does not rise while Newton's iteration is slow", [allowing(2)], { contraction: 0.5 }, 0],
    ['keeps the factors of a large system for a small rise', [allowing(2)], { size: 100 }, 0],
    ['returns to its rung after a step that was cut short', [allowing(30)], { share: 1e-3 }, 0],
    ['cuts a smooth step by the tenth root of its error', [inaccurate(0.3 * 2 ** 10)], {}, -6],
    ['measures the order from the second rejection on', [inaccurate(0.3 * 2 ** 10), inaccurate(0.3 * 2 ** 8)], {}, -24],
    ['cuts by the order of the equation at a singular start', [inaccurate(0.3 * 2 ** 12)], { atStart: true }, -144],
    ['cuts less for a mild error at a start', [inaccurate(0.3 * 2 ** 10)], { atStart: true }, -12],
    ['halves a step that was not solved', [{ kind: 'unsolved' }], {}, -6],
    ['quarters its power at a start', [{ kind: 'unsolved' }], { atStart: true }, -24],
  ])('%s', (_, verdicts, settings, rungs) => expect(change(verdicts, settings)).toBe(rungs));

  test('lets a large system keep its Jacobian from step to step', () => {
    const source = (_, u, out) => u.forEach((value, i) => (out[i] = -0.01 * value ** 2));
    const { stats } = stepThrough(adaptive, {}, fieldSystem({ order: 1, initial: [new Array(20).fill(1)], source }));
    expect(stats.jacobians).toBeLessThan(stats.steps / 2);
  });
});

test('the clock stretches a step to the end of the span, and leaves no sliver', () => {
  const clock = new Clock([0, 1.03], []);
  clock.plan(0, 1e-9);
  expect(clock.step.length).toBe(1.03);
});

describe('the error allowed', () => {
  test('stays above the rounding of a peak that a memory holds', () => {
    expect(new Scale(scalar(1, 0.5), context).allowed(0, 0, 0)).toBeGreaterThan(Number.EPSILON);
    expect(new Scale(scalar(1, 1), context).allowed(0, 0, 0)).toBeLessThan(1e-19);
  });

  test('is well below a small departure from a resting value', () => {
    expect(new Scale(scalar(1), context).allowed(0, 1, 1 + 1e-8)).toBeLessThan(1e-10);
  });

  test('follows a rise from 0 only from a share of its size at the next output time', () => {
    const floorFor = (outputTimes) => {
      const scale = new Scale(scalar(0), { ...context, outputTimes });
      scale.lookAhead(0, nodes, of(0), nodes);
      return scale.allowed(0, 0, 0);
    };
    expect(floorFor([1]) / 1e-11).toBeCloseTo(1, 9);
    expect(floorFor([nodes[0], 1]) / 1e-11).toBeCloseTo(nodes[0], 9);
  });

  const field = (...values) => fieldSystem({ order: 1, initial: [values] });

  test('is the same for all points of a field, and that of the largest', () => {
    expect([...new Tolerance(field(1, 0), context).weights].map((weight) => 1e-6 * weight)).toEqual(
      [1, 1].map((one) => expect.closeTo(one, 2)),
    );
  });

  test('falls to atol for a field that starts as a tall spike', () => {
    expect(new Scale(field(1e6, 1), context).allowed(0, 0, 0)).toBe(context.atol);
  });
});

test('an odd function shows its error, although its last coefficient vanishes', () => {
  const polynomial = new StepPolynomial(1);
  polynomial.coefficients.set([0, 1, 0, 0.1, 0, 0.01, 0, 1e-3, 0, 1e-4, 0]);
  expect(polynomial.error(of(1))).toBeCloseTo(1e-5, 12);
});

describe('the residual of a stiff equation', () => {
  function holds(residual, rounding, beyond) {
    const evidence = new Evidence(1, [{ mass: identityOperator(1), gain: 1e-9 }]);
    expect(evidence.isStiff([identityOperator(1)], undefined, of(1))).toBe(true);
    return evidence.holds(of(residual), of(rounding), () => of(beyond));
  }

  test('refutes a correction that does not remove it', () => expect(holds(1, 0, 0.9)).toBe(false));
  test('does not where it is rounding', () => expect(holds(1, 0.1, 0.9)).toBe(true));
  test('does not where other equations drive it', () => expect(holds(1, 0, 5)).toBe(true));
});

describe('noise that a source has shown', () => {
  /** The source ranges over 1/ε, so that its rounding is 1. The unknown has the given share of its peak. */
  function found(share) {
    const rounding = new Rounding(scalar(1), of(1 / Number.EPSILON));
    rounding.findCancellation({ clock: {}, state: of(share), tolerance: { scale: { peak: of(1) } } }, false);
    return rounding;
  }
  const levelOf = (rounding) => rounding.measure([], of(0))[0];

  test('does not hide an unknown that decays', () => expect([1, 0.1].map(found).map(levelOf)).toEqual([1, 0]));

  test('fades faster as the steps grow', () => {
    const rounding = found(1);
    rounding.fade(3);
    expect(levelOf(rounding)).toBeCloseTo(0.3, 12);
  });

  test('fades with each step of a solve', () => {
    const stepper = adaptive.start(scalar(1), {}, { ...context, stats: { steps: 0 }, checkpoint() {} });
    stepper.rounding.cancelled.fill(1e-30);
    stepper.step();
    expect(levelOf(stepper.rounding)).toBeLessThan(1e-30);
  });
});

describe('the search of a closure for jumps in time', () => {
  function search(source) {
    let calls = 0;
    const probe = new TimeProbe(
      scalar(0.5, 1, (t, [y], out) => (calls++, (out[0] = source(t, y)))),
      context,
    );
    return { jumps: probe.search(of(0.5), 0.4, 0.7), calls };
  }

  test('scans the whole span after one, but not after a jump that moves with the state', () => {
    const [inTime, inState] = [(t) => Number(t > 0.5), (t, y) => Number(t > y)].map(search);
    expect([inTime.jumps[0][0], inState.jumps[0][0]]).toEqual([0.5, 0.5]);
    expect([inTime.calls > 250, inState.calls > 250]).toEqual([true, false]);
  });

  test('takes no noise for one', () => expect(search((t) => Math.sign(Math.sin(1e17 * t + 2)) + t).jumps).toEqual([]));
});

describe('along a step', () => {
  const pathOf = (curve, tolerance = 0, rounding = 0) => ({
    along: () => curve,
    atStart: () => curve(0),
    doubt: () => ({ tolerance, rounding }),
  });
  const pole = { kind: 'pole' };

  test('a pole is closed in on, unless the step starts on it or stays within the tolerance of it', () => {
    const dip = (share) => (share - 0.3) ** 2 + 1e-9;
    expect(findHidden([pole], pathOf(dip), 1).share).toBeCloseTo(0.3, 1);
    expect(findHidden([pole], pathOf(dip, 1), 1)).toBeUndefined();
    expect(
      findHidden(
        [pole],
        pathOf((share) => share + 1e-17, 0, 1e-16),
        1,
      ),
    ).toBeUndefined();
  });

  test('a relay does not change for a polynomial that strays a little to the wrong side', () => {
    const changeFor = (stray) => {
      const relay = new Relay(
        { kind: 'jump' },
        pathOf((share) => share * (share - stray) + 1e-300, 1),
      );
      relay.read();
      return relay.findChange();
    };
    expect([changeFor(0.01), changeFor(0.5)?.side]).toEqual([undefined, -1]);
  });

  test('a solution does not come loose for a blend that leaves its range before the first stage alone', () => {
    const sliding = new Sliding([{ edge: 0 }], undefined, { system: { size: 1 }, context }, undefined);
    sliding.blends.set(nodes.map((node) => (node - nodes[0] / 2) / 2));
    expect(sliding.findChange()).toBeUndefined();
  });

  test('contacts that are redundant share the force', () => {
    const attempt = { system: { size: 1 }, context, tolerance: { constraintNoise: of(0) }, clock: { times: nodes } };
    const sliding = new Sliding(
      [0, 1].map(() => ({ watch: { unknowns: [0] } })),
      undefined,
      attempt,
      { gradient: () => [1] },
    );
    for (const push of sliding.pushes.flat()) push.fill(1);
    expect(
      sliding.linearize(
        Array.from(nodes, () => of(0)),
        { solve() {} },
      ),
    ).toBe(true);
  });

  test('a kink within rounding of the end does not call for the same step again', () => {
    const aims = (kink) => {
      const clock = { step: { length: 1 }, resolution: 1e-9, limitTo() {} };
      const parts = {
        attempt: { clock },
        relays: { unheld: [{ kind: 'kink' }] },
        path: pathOf((share) => kink - share),
      };
      return new Judge(parts).aimsAtHidden(1);
    };
    expect([aims(0.5), aims(1 - 1e-10)]).toEqual([true, false]);
  });
});

describe('where the shortest step has no solution', () => {
  const decide = (isHeld, crosses) =>
    new Judge({
      attempt: { clock: {}, tolerance: {} },
      shortest: { lower: () => false },
      relays: { releaseAll: () => isHeld },
      guard: { checkBlowUp() {}, unsolvable: () => new Error('collapsed') },
      equations: { explainFailure() {} },
      solver: { crossJump: () => crosses },
    }).decide(false, { rejections: 0, isShortest: true });

  test('the relays are freed before the solve is given up', () => {
    expect(decide(true, false)).toEqual({ kind: 'retry-shortest' });
    expect(() => decide(false, false)).toThrow('collapsed');
  });
});
