import { describe, expect, test } from 'vitest';
import { odeFile, read, refusal, rhsAt, solver } from './support.js';

const termsOf = ({ problem }) =>
  problem.terms.map(({ equation, unknown, derivative, coefficient }) => [
    equation,
    unknown,
    derivative.order,
    coefficient,
  ]);

describe('equations', () => {
  test.each([
    'D[0.5] y = t - y',
    'D[1/2](y) + y = t',
    't - y = D[0.5]y',
    '2*(D[0.5] y + y - t) = 0',
    'D[0.5] y/4 + 3*D[0.5] y/4 = t - y',
  ])('%s', (equation) => {
    const file = read(odeFile(equation));
    expect(termsOf(file)).toEqual([[0, 0, 0.5, 1]]);
    expect(rhsAt(file, 5, 2)).toEqual([3]);
  });

  test('several terms, with primes and on both sides', () => {
    const file = read(odeFile("2*y'' + y = 8 - 3*D[1.5] y - y′", "{ y': 4, y: 1 }"));
    expect(termsOf(file)).toEqual([
      [0, 0, 2, 2],
      [0, 0, 1.5, 3],
      [0, 0, 1, 1],
    ]);
    expect(rhsAt(file, 0, 1)).toEqual([7]);
    expect(file.problem.initial).toEqual([[1, 4]]);
  });

  test('each equation keeps its own unknown when others appear in it first', () => {
    const file = read(odeFile(["a' = D[0.5] c", "b' = a", "c' = b"], '{ c: 3, a: 1, b: 2 }'));
    expect(file.problem.names).toEqual(['a', 'b', 'c']);
    expect(file.problem.initial).toEqual([[1], [2], [3]]);
  });

  test('named derivatives, and parameters in every number', () => {
    const more =
      'parameters: { b: 2*a, a: 0.25 }\nderivatives:\n  p: { type: tempered, order: b, rate: a }\nsolver: { rtol: a/1000 }';
    const { problem, options, parameters } = read(odeFile('D[p] y + D[a + 1] y = 0', '{ y: [a, b] }', more));
    expect(problem.terms.map((term) => term.derivative)).toEqual([
      { type: 'tempered', order: 0.5, rate: 0.25 },
      { type: 'caputo', order: 1.25 },
    ]);
    expect([problem.initial, options, Object.entries(parameters)]).toEqual([
      [[0.25, 0.5]],
      { rtol: 0.00025 },
      [
        ['b', 0.5],
        ['a', 0.25],
      ],
    ]);
  });

  test('the right-hand side knows its Jacobian, its linear part and its switches', () => {
    const { rhs } = read(
      odeFile(["x' = -2*(x - y/4) + x*y + (t > 1)", "y' = gamma(x) + sqrt(y) - y"], '{ x: 1, y: 0 }'),
    ).problem;
    const jacobian = new Float64Array(4);
    rhs.jacobian(0, Float64Array.of(1, 0), jacobian);
    expect([jacobian[0], jacobian[1]]).toEqual([-2, 1.5]);
    expect(jacobian[2]).toBeCloseTo(-0.5772157, 6);
    expect(jacobian[3]).toSatisfy((slope) => slope > 1e3 && slope < Infinity);
    expect([...rhs.linearPart()]).toEqual([-2, 0.5, 0, -1]);
    expect([rhs.affine, rhs.switches.map((f) => f(3))]).toEqual([false, [2]]);
    expect(rhs.explain(0, Float64Array.of(1, -1))).toBe('sqrt(y) is NaN');
  });

  test.each([
    ['sin(t) - y', true],
    ['t*y', false],
    ['(t > 1)*y', false],
  ])('%s is affine: %s', (text, affine) => {
    expect(read(odeFile(`y' = ${text}`)).problem.rhs.affine).toBe(affine);
  });

  test('the solver steps onto every jump of a square wave', () => {
    // The half integral of a unit step at s is 2·sqrt((t − s)/π).
    const steps = [0, 1, 2, 3].map((k) => `(-1)^${k}*(t > ${k / 2})*2*sqrt((t - ${k / 2})/pi)`);
    const { problem } = read(
      odeFile('D[0.5] y = mod(t, 1) < 0.5', 0, `exact: ${steps.join(' + ')}\noutput: { times: [0.3, 0.7, 1.2, 1.9] }`),
    );
    expect(solver.solve(problem, { rtol: 1e-9 }).error()).toBeLessThan(1e-7);
  });

  test('events and the exact solution reach the solver', () => {
    const events = [
      '{ when: y - 0.5 }',
      '{ when: y = -0.5 }',
      '{ when: y > 0 }',
      '{ name: low, when: y < -0.9, stop: true }',
    ];
    const more = `exact: cos(2*t)\nsolver: { rtol: 1e-9 }\nevents: [${events.join(', ')}]`;
    const { problem, options } = read(odeFile("y'' = -4*y", '[1, 0]', more));
    const solution = solver.solve(problem, options);
    expect(solution.events.map(({ name }) => name)).toEqual(['y - 0.5', 'y = -0.5', 'low']);
    [0.5, -0.5, -0.9].forEach((level, i) => expect(solution.events[i].t).toBeCloseTo(Math.acos(level) / 2, 8));
    expect(solution.error()).toBeLessThan(1e-8);
  });
});

describe('faults', () => {
  test.each([
    [
      odeFile('D[1.5] y = -y'),
      "4:15: y has order 1.5, so it needs two initial values, y(0) and y'(0). Write: y: [1, 0]",
    ],
    [odeFile('D[0.5] y = -y', '{ y: [1, 0] }'), '4:15: y has order 0.5, so it needs one initial value'],
    [odeFile('D[-0.5] y = -y'), '3:7: the order must be a number above 0'],
    [odeFile('D[0.5 + y] y = -y'), '3:13: an order may vary in time, but cannot depend on the unknown y'],
    [
      odeFile('D[slwo] y = -y', undefined, 'derivatives: { slow: 0.5 }'),
      '3:7: unknown name "slwo". Did you mean slow?',
    ],
    [odeFile('D^0.5 y = -y'), '3:11: a derivative is written D[order] y'],
    [odeFile('D[0,5] y = -y'), '3:8: a number cannot hold a comma'],
    [odeFile('y = sin(t)'), '3:5: no equation has a derivative'],
    [odeFile('D[0.5] y + y'), '3:5: an equation needs an = sign'],
    [odeFile('D[0.5] y^2 = 1'), '3:13: this has two meanings. Write D[0.5](y^…) or (D[0.5] y)^…'],
    [odeFile('0*D[0.5] y = 1'), '3:5: no derivative is left'],
    [odeFile(["y' = 1", "y' = 2"]), "4:5: an earlier equation gives y' too"],
    [odeFile("y' = x'"), '2:1: the system has 1 equation for 2 unknowns'],
    [odeFile(["y' = 1", "x' = 2"]), '5:10: x has no initial value'],
    [odeFile("y' = 1", '{ y: 1, Y: 2 }'), '4:18: "Y" is not an unknown'],
    [odeFile("y' = 1", undefined, 'parameters: { y: 1 }'), '3:5: y is a parameter'],
    [odeFile("y' = a", undefined, 'parameters: { a: b, b: 2*a }'), '6:18: a is defined by itself: a → b → a'],
    [odeFile("y' = 1", undefined, 'paramters: { a: 1 }'), '6:1: unknown key "paramters". Did you mean parameters?'],
    [odeFile("y' = 1", undefined, 'events:\n  - when: (y > 1)*(t > 1)'), '7:11: this never crosses zero'],
    [odeFile("y' = 1", undefined, 'exact: { y: y }'), '6:13: y cannot be used here'],
    [
      odeFile("y' = 1", undefined, 'derivatives: { p: { type: prabakar } }'),
      '6:27: there is no derivative type named "prabakar". Did you',
    ],
  ])('case %#', (text, message) => expect(refusal(() => read(text))).toContain(`f.yaml:${message}`));

  test('an error that the solver raises later finds its place', () => {
    const file = read(odeFile('D[r] y = -y', undefined, 'derivatives: { r: { type: riemann-liouville, order: 0.5 } }'));
    const message = refusal(() => {
      try {
        solver.solve(file.problem, file.options);
      } catch (error) {
        throw file.locate(error);
      }
    });
    expect(message).toMatch(/^f\.yaml:4:15: y has a leading Riemann–Liouville/);
    const foreign = new RangeError('not ours');
    expect(file.locate(foreign)).toBe(foreign);
  });
});

describe('changes from outside', () => {
  const text = odeFile(
    'D[alpha] y = -k*y',
    undefined,
    'parameters: { alpha: 0.5, k: 2*alpha }\nsolver: { rtol: 1e-4, time: adams-moulton }',
  );

  test('withParameters adds up, and leaves the first reading as it was', () => {
    const first = read(text);
    const second = first.withParameters({ alpha: 0.75 });
    expect([termsOf(second)[0][2], rhsAt(second, 0, 1)]).toEqual([0.75, [-1.5]]);
    expect(second.withParameters({ k: 7 }).parameters).toEqual({ alpha: 0.75, k: 7 });
    expect(rhsAt(first, 0, 1)).toEqual([-1]);
    expect(read(text, { parameters: { k: 3 } }).parameters.k).toBe(3);
    expect(refusal(() => first.withParameters({ alpah: 1 }))).toContain('Did you mean alpha?');
    expect(refusal(() => first.withParameters({ k: NaN }))).toContain('finite');
    expect(refusal(() => first.withParameters({ alpha: 1.5 }))).toContain('f.yaml:4:15');
  });

  test('set', () => {
    const set = [
      'solver.time.steps=600',
      'solver.rtol=null',
      'time[1]=k*5',
      'parameters.c=3',
      'equations.0=D[0.5] y = c',
      'output.times=[1,2]',
    ];
    const file = read(text, { set });
    expect(file.options).toEqual({ time: { scheme: 'adams-moulton', steps: 600 } });
    expect([file.problem.time, file.problem.output.times, rhsAt(file, 0, 1)]).toEqual([[0, 5], [1, 2], [3]]);
  });

  test.each([
    ['solver.rtol', /^cannot set "solver.rtol". Write key=value/],
    ['solver.rtol=5', /^solver\.rtol: solver\.rtol must be/],
    ['solver.rtoll=1', /^solver\.rtoll: unknown key/],
    ['parameters.alpah=1', /Did you mean alpha\?/],
    ['alpha=1', /Did you mean parameters\.alpha\?/],
    ['time.5=1', /^time\[5\]: cannot set this, as time is a list of 2/],
    ['__proto__.x=1', /unknown key "__proto__"/],
  ])('set %s is refused', (setting, message) => expect(refusal(() => read(text, { set: [setting] }))).toMatch(message));
});
