// What the functions of the Python and MATLAB guides promise beyond the examples on their pages.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linkWorkspace } from '../src/folder.js';
import { interpreterOf } from '../src/interpreters.js';
import { readPage } from '../src/pages.js';
import { runProgram } from '../src/programs.js';
import { emptyFolder } from './scratch.js';

/** The solution is exp(−5t) sin(x) sin(2y), with a different count of points on each axis. */
const PLATE = `
model: pde
equations: u_t = laplacian(u)
domain: { x: [0, pi], y: [0, pi/2] }
initial: sin(x)*sin(2*y)
series: { middle: 'at(u, pi/2, pi/4)' }
time: [0, 0.2]
solver: { rtol: 1e-4 }
output: { times: [0.1, 0.2], x: [0.5, 1, 2], y: [0.2, 0.4, 0.6, 0.9] }`;

/** The solution 1/(1 − t) has a pole at t = 1. Ten fixed steps up to 0.9 are far too few. */
const growth = (rest: string) => `model: ode\nequations: y' = y^2\ninitial: { y: 1 }\n${rest}`;

const FILES = {
  'a plate.yaml': PLATE,
  'pole.yaml': growth('time: [0, 2]'),
  'coarse.yaml': growth('time: [0, 0.9]\nsolver: { time: { scheme: pece, steps: 10 } }'),
};

describe.each([
  {
    language: 'python',
    call: (file: string) => `from fracsolve import solve; r = solve("${file}"); `,
    print: 'print(*r["u"].shape, r["u"][1, 2, 0], r["middle"][1])',
  },
  {
    language: 'matlab',
    call: (file: string) => `r = fracsolve('${file}'); `,
    print: "fprintf('%g ', size(r.values.u), r.values.u(2, 3, 1), r.series.middle(2))",
  },
])('the recipe for $language', ({ language, call, print }) => {
  const interpreter = interpreterOf(language);
  const folder = emptyFolder();
  const [recipe] = readPage(`docs/guides/${language}.md`).blocks;
  linkWorkspace(folder);
  for (const [name, text] of Object.entries({ ...FILES, [recipe.file!]: recipe.code }))
    writeFileSync(join(folder, name), text);
  const run = (code: string) => runProgram([...interpreter!, code], folder);

  test.runIf(interpreter)('indexes a rectangle by time, x and y, and gives its series', () => {
    const { printed } = run(call('a plate.yaml') + print);
    const exact = [Math.exp(-1) * Math.sin(2) * Math.sin(0.4), Math.exp(-1)];
    expect(printed.trim().split(' ').map(Number), printed).toEqual([
      2,
      3,
      4,
      ...exact.map((value) => expect.closeTo(value, 4)),
    ]);
  });

  test.runIf(interpreter)('raises the message of a solve that fails on its way', () => {
    expect(run(call('pole.yaml'))).toEqual({
      failed: true,
      printed: expect.stringMatching(/error: .*t = (1|0\.9999)/),
    });
  });

  test.runIf(interpreter)('passes a warning on', () => {
    expect(run(call('coarse.yaml'))).toEqual({
      failed: false,
      printed: expect.stringContaining('steps of pece are too long'),
    });
  });
});
