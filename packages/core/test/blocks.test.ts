import { blocksOf, createDefaultSolver, defineProblem, odeModel, schema } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const pair = () =>
  defineProblem({
    model: 'ode',
    equations: ["x'' + D[0.5] x = -x", 'D[0.8] z = x - z'],
    initial: { x: [1, 0], z: 0 },
    time: [0, 1],
  }).problem;
const slab = defineProblem({
  model: 'time-fractional-diffusion',
  derivative: 0.7,
  domain: { x: [0, 1] },
  initial: 'sin(pi*x)',
  time: [0, 1],
}).problem;
const block = (name, range, order) => ({ name, range, order, algebraic: order === 0 });

/** A solver whose model `changed` is `ode` with these members of its system replaced. */
function changing(members, ...plugins) {
  const formulate = (problem, context) => ({ system: { ...odeModel.formulate(problem, context).system, ...members } });
  const solver = createDefaultSolver().use({ ...odeModel, name: 'changed', formulate }, ...plugins);
  return (options) => solver.solve({ ...pair(), model: 'changed' }, options);
}

describe('solver.system and solver.names', () => {
  const solver = createDefaultSolver();

  test('give a block for each unknown of ordinary equations, with its highest order', () => {
    expect(solver.system(pair()).blocks).toEqual([block('x', [0, 1], 2), block('z', [1, 2], 0.8)]);
    expect(solver.names(pair())).toEqual(['x', 'z']);
  });

  test('give one block for a field, on the grid that the options name', () => {
    const system = solver.system(slab, { space: { scheme: 'central-difference', cells: 10 } });
    expect(system.blocks).toEqual([block('u', [0, 9], 0.7)]);
    expect(solver.names(slab)).toEqual(solver.solve(slab).names);
  });

  test('start no time scheme', () => {
    const never = { ...solver.plugin('time', 'bdf2'), name: 'never', start: () => expect.unreachable() };
    const own = createDefaultSolver().use(never);
    const options = { time: { scheme: 'never', steps: 4 } };
    expect([own.system(pair(), options).size, own.names(pair(), options)]).toEqual([2, ['x', 'z']]);
  });

  test('know the names of a space-time scheme, which has no system', () => {
    const options = { spaceTime: 'bernoulli-collocation' };
    expect(solver.names(slab, options)).toEqual(['u']);
    expect(() => solver.system(slab, options)).toThrow(/makes no system\. Remove solver\.spaceTime/);
  });
});

describe('blocks', () => {
  const system = createDefaultSolver().system(pair());

  test('are filled in for a system that states none, or whose copy has grown past them', () => {
    expect(blocksOf({ ...system, blocks: undefined })).toEqual(system.blocks);
    expect(blocksOf({ ...system, blocks: undefined, names: undefined })).toEqual([block('u', [0, 2], 2)]);
    expect(blocksOf({ ...system, size: 3, names: ['x', 'z', 'w'] }).at(-1)).toEqual(block('w', [2, 3], 0));
  });

  test('that leave a gap or overlap are refused', () => {
    expect(changing({ blocks: [block('x', [1, 2], 2)] })).toThrow(/block x of the plugin changed .* must start at 0/);
    expect(changing({ blocks: [block('x', [0, 2], 2), block('z', [1, 2], 1)] })).toThrow(/block z .* must start at 2/);
  });
});

describe('a feature that a scheme does not say it supports', () => {
  const still = (supports) => ({
    kind: 'time',
    contract: 1,
    name: 'still',
    family: 'fixed-step',
    summary: 'Keeps the initial state.',
    supports,
    options: schema.object({}),
    start: ({ initial, time }) => ({
      t: time[0],
      state: initial[0].slice(),
      step() {
        this.t = time[1];
      },
    }),
  });

  test('is declined for it, with the schemes that would do', () => {
    const solve = changing({ needs: ['state-delays'] }, still(['state-delays']));
    expect(solve).toThrow('adaptive cannot take this problem: it does not support state delays. Use still.');
    expect([...solve({ time: 'still', verify: false }).at(1)]).toEqual([1, 0]);
  });

  test('follows from an algebraic block', () => {
    const solve = changing({ blocks: [block('x', [0, 1], 2), block('z', [1, 2], 0)] }, still());
    expect(() => solve({ time: 'still' })).toThrow(/does not support constraints/);
  });

  test('follows from a field beside another block', () => {
    const blocks = [block('u', [0, 2], 1), block('v', [2, 4], 1)];
    const solve = changing({ size: 4, blocks, initial: [new Float64Array(4)], names: ['a', 'b', 'c', 'd'] }, still());
    expect(() => solve({ time: 'still' })).toThrow(
      /still cannot take this problem: it does not support several fields/,
    );
  });
});
