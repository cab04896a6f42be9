import { assertConformance, checkConformance } from '@fracsolve/core/testing';
import {
  bernoulliTau,
  caputoType,
  centralDifference,
  createDefaultSolver,
  defineProblem,
  grunwaldLetnikov,
  InputError,
  ode,
  odeModel,
  schema,
  temperedType,
} from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { knownProblems } from './known-problems.js';

const solver = createDefaultSolver();

const DERIVATIVE_KEYS = { prabhakar: { rho: 0.8, gamma: 0.4, omega: -1 }, tempered: { rate: 2 } };

const ORDERS = [0.6, 1.4, { weight: 1, over: [0.2, 0.8] }];
/** The types with bounded kernels refuse orders above 1 and distributions. */
const BOUNDED_ORDERS = [0.05, 0.6, 0.99, 1, [{ order: 0.3 }, { order: 0.8 }], [{ order: 0.5 }, { order: 1 }]];
const ORDERS_OF = { 'caputo-fabrizio': BOUNDED_ORDERS, 'atangana-baleanu': BOUNDED_ORDERS };

/** None of the probes has a measured input. */
const PROBLEMS_OF = {
  superposition: [
    defineProblem({
      model: 'ode',
      inputs: { u: { times: [0, 1, 2], values: [0, 1, 1] } },
      equations: 'D[0.5] y = u',
      initial: 0,
      exact: '(t^1.5 - max(0, t - 1)^1.5)/gamma(2.5)',
      time: [0, 2],
    }).problem,
  ],
};

/** A small count for whichever option sets the resolution of a scheme. */
function coarse({ kind, options: { keys = {} } }) {
  if (kind === 'spaceTime') return { degree: 8 };
  const counts = { steps: 32, points: 10, cells: 'mesh' in keys ? 6 : 'degree' in keys ? 4 : 16 };
  const key = Object.keys(counts).find((each) => each in keys);
  return key ? { [key]: counts[key] } : {};
}

describe('the built-in plugins conform', () => {
  const schemes = ['time', 'space', 'spaceTime'].flatMap((kind) => solver.plugins(kind));

  test.each(schemes)('the scheme $name', (scheme) => {
    const { checks } = assertConformance(scheme, {
      solver,
      options: coarse(scheme),
      problems: PROBLEMS_OF[scheme.name],
    });
    expect(checks.some(({ status, detail }) => status === 'passed' && detail.includes('errors'))).toBe(true);
  });

  test.each(solver.plugins('derivative'))('the derivative type $name', (type) => {
    for (const order of ORDERS_OF[type.name] ?? ORDERS) {
      const options = { order, ...DERIVATIVE_KEYS[type.name] };
      expect(assertConformance(type, { solver, options }).passed).toBe(true);
    }
  });

  test.each(solver.plugins('model'))('the model $name', (model) => {
    const problems = [model.schema.parse(knownProblems(0.8)[model.name])];
    expect(assertConformance(model, { solver, problems }).passed).toBe(true);
  });
});

describe('a broken plugin fails', () => {
  const faultsOf = (plugin, settings) =>
    checkConformance(plugin, { solver, ...settings })
      .checks.filter(({ status }) => status === 'failed')
      .map(({ name, detail }) => `${name}: ${detail}`)
      .join('\n');

  const onSystem = (change) => ({
    start: (system, options, context) => grunwaldLetnikov.start({ ...system, ...change(system) }, options, context),
  });
  const onStepper = (change) => ({
    start(system, options, context) {
      const stepper = grunwaldLetnikov.start(system, options, context);
      const view = { t: stepper.t, state: stepper.state, ...change(system) };
      view.step = () => {
        stepper.step();
        Object.assign(view, { t: stepper.t, state: stepper.state });
        view.afterStep?.();
      };
      return view;
    },
  });
  let solves = 0;

  test.each([
    ['another contract', { contract: 2 }, /contract: .*built for contract 2/],
    ['a name with capitals', { name: 'MyScheme' }, /kebab case/],
    ['no start', { start: undefined }, /lacks start/],
    ['an overstated order', { order: () => 2 }, /order is too low: order (0\.9|1\.0)\d, declared 2/],
    ['no order and a large error', { order: undefined }, /does not reach/],
    ['an order but no refinement', { refine: undefined }, /needs refine/],
    ['a refinement that does nothing', { refine: (options) => options }, /must raise the count/],
    ['a refusal of everything', { decline: () => 'it is shy' }, /declines every problem/],
    ['an option without a description', { options: schema.object({ steps: schema.integer() }) }, /no description/],
    [
      'options that change when parsed again',
      { options: schema.map(grunwaldLetnikov.options, (options) => ({ ...options, steps: options.steps + 1 })) },
      /changes them/,
    ],
    [
      'no eye for offsets',
      onSystem(({ terms }) => ({ terms: terms.map(({ offset, ...term }) => term) })),
      /^an offset under the derivative: .*too low[^\n]*$/,
    ],
    ['no eye for a second term', onSystem(({ terms }) => ({ terms: terms.slice(0, 1) })), /two terms .*too low/],
    ['a wrong count of steps', onStepper(() => ({ plannedSteps: 5 })), /planned 5 steps, and took 32/],
    ['wrong dense output', onStepper(() => ({ coefficients: new Float64Array(4) })), /dense output/],
    [
      'steps in the initial array',
      onStepper(({ initial }) => ({ afterStep: () => (initial[0][0] += 1e-9) })),
      /overwrote/,
    ],
    [
      'state that outlives a solve',
      {
        start: (system, options, context) =>
          grunwaldLetnikov.start(system, { ...options, steps: options.steps + (solves++ % 2) }, context),
      },
      /two answers/,
    ],
  ])('a time scheme with %s', (_, change, fault) => {
    expect(faultsOf({ ...grunwaldLetnikov, ...change }, { options: { steps: 32 } })).toMatch(fault);
  });

  test('a space scheme that takes a gradient for a value', () => {
    const discretize = (equation, options, context) => {
      const { lower, upper } = equation.boundary.x;
      const boundary = { x: { lower, upper: { ...upper, valueWeight: 1, gradientWeight: 0 } } };
      return centralDifference.discretize({ ...equation, boundary }, options, context);
    };
    const faults = faultsOf({ ...centralDifference, discretize }, { options: { cells: 8 } });
    expect(faults).toMatch(/^diffusion with a gradient at one end: .*too low[^\n]*$/);
  });

  test('a space-time scheme that drops an operator', () => {
    const solve = (equation, options, context) =>
      bernoulliTau.solve({ ...equation, operators: equation.operators.slice(0, 1) }, options, context);
    expect(faultsOf({ ...bernoulliTau, solve }, { options: { degree: 8 } })).toMatch(/^advection.*does not reach/);
  });

  test.each([
    [
      'the kernel of another type',
      () => ({ kernel: temperedType.create({ order: 0.6, rate: 1 }, 1e-12).kernel }),
      /^kernel/,
    ],
    ['other powers', () => ({ powers: [{ order: 0.5, weight: 1 }] }), /^powers/],
    ['a mirrored symbol', ({ symbol }) => ({ symbol: (modulus, angle) => symbol(modulus, -angle) }), /not analytic/],
    ['another name', () => ({ type: 'other' }), /type must be caputo/],
  ])('a derivative type with %s', (_, change, fault) => {
    const create = (options, tolerance) => {
      const derivative = caputoType.create(options, tolerance);
      return { ...derivative, ...change(derivative) };
    };
    expect(faultsOf({ ...caputoType, create }, { options: { order: 0.6 } })).toMatch(fault);
  });

  test.each([
    [
      'another equation',
      { formulate: (problem, context) => odeModel.formulate({ ...problem, rhs: (t, y, out) => out.fill(1) }, context) },
      /error is/,
    ],
    ['problems that are not frozen', { schema: schema.map(odeModel.schema, (problem) => ({ ...problem })) }, /frozen/],
    ['defaults that it does not accept', { accepts: { time: ['fixed-step'] } }, /does not accept adaptive/],
  ])('a model with %s', (_, change, fault) => {
    const broken = Object.defineProperties({ ...odeModel }, Object.getOwnPropertyDescriptors(change));
    expect(faultsOf(broken, { problems: [ode(knownProblems(0.8).ode)] })).toMatch(fault);
  });

  test('a model with nothing to solve', () => expect(faultsOf(odeModel)).toMatch(/Give problems/));

  test('and the assertion names the plugin and its faults', () => {
    expect(() => assertConformance({ ...caputoType, summary: '' }, { solver })).toThrow(/caputo does not.*\n.*summary/);
  });
});

test('the checks need a solver, and leave it as it was', () => {
  expect(() => checkConformance(caputoType, {})).toThrow(InputError);
  const before = solver.plugins('model');
  checkConformance({ ...grunwaldLetnikov, name: 'copy' }, { solver, options: { steps: 8 } });
  expect(solver.plugins('model')).toEqual(before);
  expect(() => solver.plugin('time', 'copy')).toThrow(InputError);
});
