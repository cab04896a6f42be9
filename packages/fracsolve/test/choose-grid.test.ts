import {
  adaptive,
  caputoType,
  centralDifference,
  chebyshev,
  converge,
  createDefaultSolver,
  createSolver,
  fit,
  ldg,
  solve,
  timeFractionalDiffusionModel,
} from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { errorOf, field, solveField } from './fields.js';

const solver = createDefaultSolver();
const walls = field({ initial: 1, time: [0, 1e-5], output: { times: [1e-5] } });
const liner = (place = 0.3) => ({
  diffusion: `if(${place} < x < ${place} + 0.002, 0.002, 1)`,
  initial: 0,
  boundary: { left: 't' },
});

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}

describe('which solves choose their grid', () => {
  test.each([
    [{}, 'elements', true],
    [{ time: 'adaptive' }, 'elements', true],
    [{ time: 'bdf2' }, 'chebyshev', false],
    [{ extrapolate: true }, 'chebyshev', false],
    [{ space: 'ldg' }, 'ldg', false],
    [{ space: 'elements', time: 'bdf2' }, 'elements', true],
    [{ space: { scheme: 'elements', cells: 4 } }, 'elements', false],
  ])('%o takes %s', (options, name, chooses) => {
    const plan = solver.plan(field({ initial: 'sin(pi*x)' }), options);
    expect([plan.space.scheme.name, !!plan.choosesGrid]).toEqual([name, chooses]);
  });

  test('a solver that lacks the scheme keeps a fixed grid', () => {
    const small = createSolver().use(timeFractionalDiffusionModel, caputoType, adaptive, chebyshev, ldg);
    expect(small.solve(field({ initial: 'sin(pi*x)' })).nodes.x).toHaveLength(49);
  });

  test("a user's own scheme may be named elements", () => {
    const own = { ...centralDifference, name: 'elements' };
    const withOwn = createDefaultSolver().use(own);
    expect(withOwn.plugin('space', 'elements')).toBe(own);
    expect(withOwn.plan(walls).space.scheme.name).not.toBe('elements');
  });

  test('a scheme that has not heard of weights declines a weighted mass', () => {
    const older = { ...centralDifference, name: 'older', supports: undefined };
    const problem = field({ initial: { point: 0.5, mass: 2 } });
    expect(() => solve(problem, { space: { scheme: older } })).toThrow(
      /does not support weighted point mass.*elements/,
    );
  });
});

describe('the result', () => {
  test('has an estimate that bounds its error, and follows the tolerance', () => {
    const exact = (x) => Math.exp(-0.1) * Math.tanh(40 * (x - 0.4));
    const source = '-exp(-t)*tanh(40*(x - 0.4))*(1 - 3200/cosh(40*(x - 0.4))^2)';
    const keys = { initial: 'tanh(40*(x - 0.4))', boundary: 'exp(-t)*tanh(40*(x - 0.4))', source, time: [0, 0.1] };
    const sizes = [1e-3, 1e-6, 1e-9].map((rtol) => {
      const solution = solveField(keys, { rtol });
      expect(errorOf(solution, exact)).toBeLessThan(solution.errorEstimate);
      expect(solution.errorEstimate).toBeLessThan(3 * rtol);
      return solution.nodes.x.length;
    });
    expect(sizes[0] < sizes[1] && sizes[1] < sizes[2]).toBe(true);
  });

  test('names its grid, which can be stored and used again', () => {
    const first = solve(walls);
    const { grid } = JSON.parse(JSON.stringify(first.toResult()));
    const again = solve(walls, { space: grid });
    expect(again.nodes.x).toEqual(first.nodes.x);
    expect(again.value({ t: 1e-5, x: 0.003 })).toBeCloseTo(first.value({ t: 1e-5, x: 0.003 }), 7);
  });

  test('has a grid that follows a break which moves', () => {
    const { grid } = solveField(liner());
    const [held, chosen] = [{ space: grid }, {}].map((options) => solveField(liner(0.55), options));
    expect(errorOf(held, (x) => chosen.value({ t: 1, x }))).toBeLessThan(1e-6);
  });

  test('has a grid that gets faces for breaks that it was not made for', () => {
    const { grid } = solveField({ initial: 0, boundary: { left: 't' } });
    const truth = solveField(liner());
    expect(errorOf(solveField(liner(), { space: grid }), (x) => truth.value({ t: 1, x }))).toBeLessThan(1e-5);
  });

  test('counts as checked with no further solve, but for fixed steps', () => {
    const smooth = field({ initial: 'sin(pi*x)', time: [0, 0.1] });
    expect(solve(smooth, { verify: true }).verification).toEqual({ checked: true, solves: 2 });
    const fixed = solve(smooth, { verify: true, space: 'elements', time: { scheme: 'implicit-euler', steps: 5 } });
    expect(fixed.warnings.join()).toMatch(/steps of implicit-euler are too long/);
  });

  test.each([
    [{ mesh: { x: { faces: [0, 0.5], degrees: [3] } } }, /rise from 0 to 1/],
    [{ mesh: { x: { faces: [0, 1], degrees: [3, 3] } } }, /one degree for each cell/],
    [{ mesh: { x: { faces: [0, 1], degrees: [3] } }, cells: 2 }, /remove cells and degree/],
  ])('a mesh %j is refused', (options, message) => {
    expect(() => solve(walls, { space: { scheme: 'elements', ...options } })).toThrow(message);
  });
});

describe('a search that ends early keeps its best', () => {
  test('at the end of the budget, with the error reached', () => {
    const solution = solve(walls, { effort: 6e-4 });
    expect(solution.complete).toBe(true);
    expect(solution.warnings.join()).toMatch(/too much work\. The error reached is about .* raise solver\.effort/);
    expect(solution.errorEstimate).toBeGreaterThan(1e-5);
  });

  test('when it is cancelled on a later grid', () => {
    const controller = new AbortController();
    const onProgress = ({ grid }) => grid === 2 && controller.abort();
    const error = thrownBy(() => solve(walls, { signal: controller.signal, onProgress }));
    expect([error.code, error.solution.complete]).toEqual(['cancelled', true]);
    expect(error.solution.warnings.join()).toMatch(/may miss the tolerance.*cancelled/);
  });

  test('but a blow-up stands', () => {
    const boundary = { left: { gradient: 0 }, right: { gradient: 0 } };
    const error = thrownBy(() => solveField({ source: 'u^2', initial: 2, boundary }));
    expect(error.solution.time[1]).toBeCloseTo(0.5, 4);
  });

  test('a false blow-up of a coarse grid does not', () => {
    // Ahead of Fisher's front the state 0 is unstable, so the least negative wiggle grows without bound.
    const keys = { diffusion: 1e-4, source: 'u*(1 - u)', initial: 'x < 0.1', boundary: { left: 1 }, time: [0, 40] };
    const solution = solveField(keys, { rtol: 1e-4 });
    const fine = solveField(keys, { rtol: 1e-8, atol: 1e-25, space: { scheme: 'central-difference', cells: 4000 } });
    expect(solution.warnings).toEqual([]);
    expect(errorOf(solution, (x) => fine.value({ t: 40, x }))).toBeLessThan(5e-3);
  });

  test('keller-segel raises its points, or warns', () => {
    const orders = { flux: 0.9, gradient: 0.9, diffusion: 1.8, attractant: 1.8 };
    const keys = {
      model: 'keller-segel',
      orders,
      diffusion: 0.1,
      chemotaxis: 1,
      domain: { x: [-1, 1] },
      time: [0, 0.1],
    };
    const smooth = solveField({ ...keys, initial: '(1 - x^2)^4' }, { rtol: 1e-4 });
    expect([smooth.grid.points > 32, smooth.warnings]).toEqual([true, []]);
    expect(solveField({ ...keys, initial: 'abs(x) < 0.3' }, { effort: 0.05 }).warnings.join()).toMatch(/may miss/);
  });
});

describe('across the grids', () => {
  test('progress only rises, and ends at 1', () => {
    const seen = [];
    solve(walls, { onProgress: (progress) => seen.push(progress) });
    const fractions = seen.map(({ fraction }) => fraction);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.indexOf(1)).toBe(seen.length - 1);
    expect(seen.at(-1).grid).toBeGreaterThan(2);
  });

  test('steps() shows the solve that it returns', () => {
    const steps = solver.steps(walls);
    const seen = [];
    let next = steps.next();
    for (; !next.done; next = steps.next()) seen.push([next.value.t, next.value.state.length]);
    const solution = next.value;
    expect(seen).toEqual(solution.stepTimes.slice(1).map((t) => [t, solution.at(t).length]));
  });

  test('converge tightens the tolerance, or refines an even mesh', async () => {
    const problem = field({ initial: 'sin(pi*x)', exact: 'exp(-pi^2*t)*sin(pi*x)', time: [0, 0.1] });
    expect((await converge(problem)).levels.map(({ rtol }) => rtol)).toEqual([1e-3, 1e-4, 1e-5, 1e-6]);
    const { levels } = await converge(problem, { rtol: 1e-12 }, { refine: 'space', levels: 2 });
    expect(levels.map(({ resolution }) => resolution.space)).toEqual([8, 16]);
    expect(levels[1].order).toBeGreaterThan(4.8);
  });

  test('a fit finds the place of a liner', () => {
    const truth = solveField(liner(0.42), { rtol: 1e-9 });
    const t = [0.1, 0.2, 0.4, 0.7, 1];
    const data = { t, x: t.map(() => 0.9), u: t.map((time) => truth.value({ t: time, x: 0.9 })) };
    const { parameters } = fit(({ place }) => field(liner(place)), data, { solver, start: { place: 0.3 } });
    expect(parameters.place.value).toBeCloseTo(0.42, 4);
  });
});

describe('a fixed grid', () => {
  test.each(['central-difference', 'ldg', 'chebyshev'])('of %s says that it misses a liner', (space) => {
    expect(solveField(liner(), { space }).warnings.join()).toMatch(/layer in the diffusion, 0\.002 wide at x = 0\.3/);
  });

  test('says that it misses a smooth peak', () => {
    const { warnings } = solveField(
      { initial: 0, source: '1 + 1e4*exp(-((x - 0.613)/1e-4)^2)' },
      { space: 'chebyshev' },
    );
    expect(warnings.join()).toMatch(/too coarse for a peak in the source at x = 0.613/);
  });

  test('needs an unknown', () => {
    expect(() => solveField({ initial: 1 }, { space: { scheme: 'elements', cells: 1, degree: 1 } })).toThrow(
      /no unknown/,
    );
  });

  test('says nothing once it resolves the liner', () => {
    expect(solveField(liner(), { space: { scheme: 'ldg', cells: 500, degree: 3 } }).warnings).toEqual([]);
  });

  test('a break outside the domain is refused', () => {
    expect(() => field({ initial: 0, breaks: [2] })).toThrow(/break at x = 2 is outside the domain/);
  });
});
