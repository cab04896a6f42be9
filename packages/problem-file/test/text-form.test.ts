import { createDefaultSolver, defineProblem, mittagLeffler, ode, odeModel, schema, solve } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { modelKeys, problemJsonSchema, readDefinition, readProblem } from '../src/index.js';
import { read, refusal } from './support.js';

describe("a plugin's model with equations as text", () => {
  // Its unknowns start from rest, and its equations stand under a key of its own.
  const text = {
    keys: schema.object({ laws: schema.list(schema.string()), until: schema.number() }),
    translate({ laws, until }, reader) {
      const { names, terms, rhs } = reader.equations(laws, ['laws']);
      const input = { names, terms, rhs, initial: names.map(() => 0), time: [0, until] };
      return { input, toTextPath: (path) => (path[0] === 'time' ? ['until'] : path) };
    },
  };
  const own = schema.map(odeModel.schema, (problem) => ({ ...problem, model: 'creep' }));
  const creep = { ...odeModel, name: 'creep', schema: { ...own, text } };
  const solver = createDefaultSolver().use(creep);
  const file = (law, until = 2) => `model: creep\nparameters: { k: 3 }\nlaws:\n  - ${law}\nuntil: ${until}\n`;
  const readCreep = (...parts) => readProblem(file(...parts), { solver, file: 'c.yaml' });

  test('is read and solved, for any values of its parameters', () => {
    const first = readCreep('D[0.5] e + k*e = k');
    for (const [{ problem }, k] of [
      [first, 3],
      [first.withParameters({ k: 1 }), 1],
    ]) {
      expect(problem.model).toBe('creep');
      expect(solver.solve(problem).at(2)[0]).toBeCloseTo(1 - mittagLeffler(-k * Math.SQRT2, 0.5), 6);
    }
  });

  test('has its faults placed, in an equation and in what the model makes of a key', () => {
    expect(refusal(() => readCreep('D[0.5] e = kk'))).toMatch(/^c\.yaml:4:16: .*unknown name "kk"/);
    expect(refusal(() => readCreep('D[0.5] e = k', -1))).toMatch(/^c\.yaml:5:8: /);
  });

  test('shows its text keys to editors and lists', () => {
    expect(Object.keys(modelKeys(creep).keys)).toEqual(['laws', 'until']);
    expect(JSON.stringify(problemJsonSchema(solver))).toContain('"laws"');
  });

  test('may borrow the form of ode under another name', () => {
    const renamed = createDefaultSolver().use({ ...creep, schema: own });
    const { problem } = readProblem("{ model: creep, equations: y' = 3, initial: 1, time: [0, 2] }", {
      solver: renamed,
    });
    expect(renamed.solve(problem).at(2)[0]).toBeCloseTo(7, 9);
  });
});

describe('the keys of a file as an object', () => {
  const decay = () => ({
    model: 'ode',
    parameters: { rate: 2 },
    equations: ['D[0.5] y = -rate*y'],
    initial: { y: 1 },
    time: [0, 'pi'],
    solver: { rtol: 1e-9 },
  });

  test('give what the file gives', () => {
    const { problem, options, definition } = defineProblem(decay());
    const fromFile = read(JSON.stringify(decay()));
    expect([options, definition]).toEqual([fromFile.options, fromFile.definition]);
    expect(solve(problem, options).at(Math.PI)[0]).toBeCloseTo(mittagLeffler(-2 * Math.sqrt(Math.PI), 0.5), 9);
  });

  test('may mix text, functions, typed arrays and keys left undefined', () => {
    const { problem } = defineProblem({
      model: 'time-fractional-diffusion',
      domain: { x: Float64Array.of(0, Math.PI) },
      derivative: '1/2',
      initial: ({ x }) => Math.sin(x),
      source: undefined,
      exact: 'mittagLeffler(-sqrt(t), 0.5)*sin(x)',
      time: [0, 1],
    });
    expect(solve(problem).error({ times: [1] })).toBeLessThan(1e-5);
  });

  test('are copied, and take changes as a file does', () => {
    const definition = decay();
    const file = readDefinition(definition, { solver: createDefaultSolver(), set: ['initial.y=5'] });
    definition.time[1] = 7;
    expect(file.withParameters({ rate: 1 }).problem).toMatchObject({ time: [0, Math.PI], initial: [[5]] });
    expect(definition.initial.y).toBe(1);
  });

  test('need a solver', () => expect(refusal(() => readDefinition(decay()))).toMatch(/a solver is needed/));

  const loop = {};
  loop.y = loop;
  test.each([
    [{ equations: ['D[0.5] y = -rte*y'] }, /^equations\[0\]: .*Did you mean rate\?/],
    [{ initial: loop }, /^initial\.y: this value contains itself/],
    [{ initial: new Map([['y', 1]]) }, /^initial: a Map or a Set cannot be read/],
    [{ initial: JSON.parse(`${'['.repeat(50)}${']'.repeat(50)}`) }, /deeper than the limit of 32/],
    [{ rhs: ode }, /unknown key "rhs"/],
  ])('are refused with the path of the fault: %#', (change, message) => {
    expect(refusal(() => defineProblem({ ...decay(), ...change }))).toMatch(message);
  });

  test.each(['model: ode', new Uint8Array(3), null, []])('are not confused with %j', (given) => {
    expect(refusal(() => defineProblem(given))).toMatch(/must be an object.*call readProblem/);
  });
});
