import { createDefaultSolver, InputError } from 'fracsolve';
import { describe, expect, test } from 'vitest';
import { knownProblems } from './known-problems.js';

const solver = createDefaultSolver();

/** A scheme with a small count for whichever option sets its resolution. */
function choice({ name, kind, options: { keys = {} } }) {
  if (kind === 'spaceTime') return { scheme: name, degree: 7 };
  const counts = { steps: 200, points: 10, cells: 'degree' in keys ? 4 : 24 };
  const key = Object.keys(counts).find((each) => each in keys);
  return { scheme: name, ...(key && { [key]: counts[key] }) };
}

/** These need an ordinary derivative or, the last, a measured input. */
const SPECIALISED = ['implicit-euler', 'crank-nicolson', 'pade', 'superposition'];

const mixes = [
  ...solver.plugins('time').flatMap((time) => [{ time }, ...solver.plugins('space').map((space) => ({ time, space }))]),
  ...solver.plugins('spaceTime').map((spaceTime) => ({ spaceTime })),
];

describe.each([0.8, 1])('with a time derivative of order %d', (order) => {
  test.each(solver.plugins('model'))('$name solves with every mix that it accepts, and refuses the rest', (model) => {
    const problem = model.schema.parse(knownProblems(order)[model.name]);
    const isField = 'domain' in problem;
    let solved = 0;
    for (const mix of mixes.filter((each) => !isField || each.space || each.spaceTime)) {
      const schemes = Object.values(mix);
      const label = schemes.map(({ name }) => name).join(' with ');
      const options = { rtol: 1e-4, ...Object.fromEntries(schemes.map((scheme) => [scheme.kind, choice(scheme)])) };
      const accepted = schemes.every(({ kind, family }) => model.accepts[kind]?.includes(family));
      let outcome;
      try {
        outcome = solver.solve(problem, options).error({ times: [1] });
      } catch (error) {
        outcome = error;
      }
      if (typeof outcome === 'number') {
        expect(accepted, label).toBe(true);
        expect(outcome, label).toBeLessThan(0.025);
        solved++;
        continue;
      }
      // The schemes for fractional derivatives in space are open to a pde that holds one, which this does not.
      if (model.misfit && accepted && ['riesz', 'grunwald'].includes(mix.space?.family)) {
        expect(outcome.message, label).toMatch(new RegExp(`${mix.space.name} cannot .* not the diffusion operator`));
        continue;
      }
      // A refusal names what is refused. Within an accepted family, only a time scheme may decline these problems.
      expect(outcome, label).toBeInstanceOf(InputError);
      expect(outcome.message, label).toMatch(
        accepted ? new RegExp(`${mix.time?.name}.*\\bit (needs|takes|is)`) : new RegExp(model.name),
      );
      if (accepted) expect(SPECIALISED, outcome.message).toContain(mix.time.name);
    }
    expect(solved).toBeGreaterThanOrEqual(solver.plugins('time').length - SPECIALISED.length);
  });
});
