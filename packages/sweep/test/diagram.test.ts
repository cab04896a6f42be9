import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { diagramFigure, gatherSweep, sweep, writeSlurmScripts } from '@fracsolve/sweep';
import { createDefaultSolver, mittagLeffler, readProblem } from 'fracsolve';
import { describe, expect, onTestFinished, test } from 'vitest';
import { latePeaks } from '../src/peaks.js';

// The threads run the built worker.

function scratch() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'fracsolve-diagram-')));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

const ode = (equations, initial, end, more = '') =>
  `model: ode\nequations: ${JSON.stringify(equations)}\ninitial: { ${initial} }\ntime: [0, ${end}]\n${more}`;

const WAVE = ode(['D[alpha] x = -x + cos(w*t)'], 'x: 0', 60, 'parameters: { alpha: 1, w: 2 }');

/** Runs a sweep, and counts the cases that it solved. */
async function ran(problem, options) {
  let count = 0;
  await sweep(problem, { jobs: 1, ...options, onProgress: () => count++ });
  return count;
}

describe('late peaks', () => {
  function peaksOf(text, name = 'x', late = 0.5) {
    const solver = createDefaultSolver();
    const { problem, options } = readProblem(text, { solver });
    return latePeaks(solver.solve(problem, { ...options, rtol: 1e-9 }), name, late, { rtol: 1e-9 });
  }

  test('a solution that creeps to rest shows its last value', () => {
    expect(peaksOf(ode(['D[0.5] x = -x'], 'x: 1', 100))).toEqual({
      values: [expect.closeTo(mittagLeffler(-10, 0.5), 8)],
      last: true,
    });
  });

  test.each([
    ['exponentially, with memory', ode(['D[1.95] x = -x'], 'x: [1, 0]', 100)],
    ['and have ended', ode(['D[1.85] x = -x'], 'x: [1, 0]', 140)],
    ['slowly', ode(["x'' + 0.01*x' + x = 0"], 'x: [1, 0]', 200)],
    ['like a power', ode(["x' = y - x*(x^2 + y^2)", "y' = -x - y*(x^2 + y^2)"], 'x: 1, y: 0', 200)],
    ['into the error of the solver', ode(["x'' + x' + x = 1"], 'x: [0, 0]', 500)],
  ])('so does one whose peaks die %s', (_, text) => {
    expect(peaksOf(text).last).toBe(true);
  });

  test('peaks that fall towards a cycle are kept', () => {
    const hopf = ["x' = y + x*(0.01 - x^2 - y^2)", "y' = -x + y*(0.01 - x^2 - y^2)"];
    const { values, last } = peaksOf(ode(hopf, 'x: 1, y: 0', 200));
    expect([last, values.length, values.at(-1)]).toEqual([undefined, 16, expect.closeTo(0.101, 3)]);
  });

  test('a peak at a reset has the height of the threshold', () => {
    const text = ode(["x' = 2 - x"], 'x: 0', 20, 'events: [{ when: x > 1, set: { x: 0 } }]');
    expect(peaksOf(text).values).toEqual(Array(14).fill(expect.closeTo(1, 8)));
  });
});

test('peaks have the amplitude of a forced oscillator, whatever the output holds', async () => {
  const more = 'parameters: { w: 1 }\noutput: { times: [0, 120] }\nsolver: { rtol: 1e-10, keep: output }';
  const text = ode(["x'' + x' + x = cos(w*t)"], 'x: [0, 0]', 120, more);
  const out = scratch();
  const { cases } = await sweep(text, { vary: { w: [0.5, 1, 3] }, out, peaks: ['x'], jobs: 1 });
  for (const {
    parameters: { w },
    peaks,
  } of cases) {
    expect(Math.abs(peaks.x.values.length - (60 * w) / (2 * Math.PI))).toBeLessThan(1);
    for (const peak of peaks.x.values) expect(peak).toBeCloseTo(1 / Math.hypot(1 - w * w, w), 9);
  }
  expect(fs.readFileSync(join(out, 'peaks.csv'), 'utf8')).toMatch(/^w,unknown,kind,value\n0\.5,x,peak,1\.1094/);
});

test("Rössler's system doubles its period where it is known to", async () => {
  // With a = b = 0.2 the doublings are near c = 2.83, 3.84 and 4.12, and the exponent at c = 5.7 is 0.0714.
  const equations = ["x' = -y - z", "y' = x + 0.2*y", "z' = 0.2 + z*(x - c)"];
  const text = ode(equations, 'x: 1, y: 1, z: 0', 2000, 'parameters: { c: 4 }');
  const options = { out: scratch(), peaks: ['x'], late: 0.2, jobs: 1 };
  const { cases } = await sweep(text, { ...options, vary: { c: [2.75, 2.9, 3.8, 3.9, 4.1, 4.15] } });
  const levels = (values) => values.toSorted((a, b) => a - b).filter((v, k, all) => !(v - all[k - 1] < 2e-3)).length;
  expect(cases.map(({ peaks }) => levels(peaks.x.values))).toEqual([1, 2, 2, 4, 4, 8]);
  const [cycle, chaos] = (await sweep(text, { ...options, vary: { c: [2.75, 5.7] }, lyapunov: true })).cases;
  expect(cycle.lyapunov).toMatchObject({ exponent: expect.closeTo(0, 2), grows: false });
  expect(Math.abs(chaos.lyapunov.exponent - 0.0714)).toBeLessThan(0.02);
  expect(chaos.lyapunov.grows).toBe(true);
});

test('the exponent of a linear system is k^(1/α), with a curve for each order and a gap for a failure', async () => {
  const text = ode(['D[alpha] x = k*x'], 'x: 1', 60, 'parameters: { alpha: 0.5, k: 1 }');
  const out = scratch();
  const summary = await sweep(text, { vary: { k: [1, 2], alpha: [0.8, 0.5, 1.5] }, out, lyapunov: true, jobs: 1 });
  const [{ x, series }] = diagramFigure(summary).charts;
  expect([x.label, ...series.map(({ name }) => name)]).toEqual(['alpha', '', 'k = 1', 'k = 2']);
  expect(series[0].y).toEqual([0, 0]);
  const { y, uncertainty } = series[2];
  expect(y).toEqual([expect.closeTo(4, 1), expect.closeTo(2 ** 1.25, 1), NaN]);
  expect(Math.abs(y[1] - 2 ** 1.25)).toBeLessThan(3 * uncertainty[1]);
  expect(fs.readFileSync(join(out, 'summary.csv'), 'utf8')).toMatch(/^k,alpha,status,t,x,exponent,uncertainty,file,/);
});

test('each value of a second parameter has a chart of peaks, unless all its cases failed', async () => {
  const vary = { alpha: [0.5, 1, 1.5], w: [4, 3, 2, 1] };
  const { charts, note } = diagramFigure(await sweep(WAVE, { vary, out: scratch(), peaks: ['x'], jobs: 1 }));
  expect(charts.map(({ title }) => title)).toEqual(['alpha = 0.5', 'alpha = 1']);
  expect(note).toContain('8 of 12 cases');
  const [{ x, y }] = charts[1].series;
  expect(y).toEqual(x.map((w) => expect.closeTo(1 / Math.hypot(1, w), 4)));
});

test('solves a case again for a measure that it lacks, and keeps those that it has', async () => {
  const spec = { vary: { w: [1, 2] }, out: scratch() };
  const statuses = async (more) => (await gatherSweep(WAVE, { ...spec, ...more })).cases.map(({ status }) => status);
  expect(await ran(WAVE, spec)).toBe(2);
  const plain = await gatherSweep(WAVE, spec);
  expect(await statuses({ peaks: ['x'] })).toEqual(['missing', 'missing']);
  expect(await ran(WAVE, { ...spec, peaks: ['x'], shard: { index: 2, count: 2 } })).toBe(1);
  expect(await statuses({ peaks: ['x'] })).toEqual(['missing', 'solved']);
  expect(await ran(WAVE, { ...spec, peaks: ['x'] })).toBe(1);
  expect(await ran(WAVE, { ...spec, lyapunov: true })).toBe(2);
  expect(await ran(WAVE, { ...spec, peaks: ['x'], lyapunov: true })).toBe(0);
  expect(await statuses({ peaks: ['x'], late: 0.25 })).toEqual(['missing', 'missing']);
  expect(await ran(WAVE, { ...spec, peaks: ['x'], late: 0.25 })).toBe(2);
  expect(await gatherSweep(WAVE, spec)).toEqual(plain);
});

test('an exponent that failed fails its case only where it is asked for, and is tried again on request', async () => {
  const spec = { vary: { w: [1] }, out: scratch(), peaks: ['x'] };
  await ran(WAVE, spec);
  const file = join(spec.out, 'cases/w=1.json');
  const failure = { code: 'no-convergence', message: 'its exponent was not found.' };
  fs.writeFileSync(file, JSON.stringify({ ...JSON.parse(fs.readFileSync(file, 'utf8')), lyapunov: { failure } }));
  expect((await gatherSweep(WAVE, spec)).cases[0].status).toBe('solved');
  const both = { ...spec, lyapunov: true };
  expect((await sweep(WAVE, both)).cases[0]).toMatchObject({ status: 'failed', failure, peaks: { x: {} } });
  expect((await sweep(WAVE, { ...both, retry: true })).cases[0].lyapunov.exponent).toBeCloseTo(-1, 1);
});

const FIELD = `model: pde
parameters: { w: 2 }
equations: ['u_t = u_xx + sin(x)*cos(w*t)']
domain: { x: [0, pi] }
initial: { u: 0 }
series: { total: integral(u) }
time: [0, 40]`;

test('takes the peaks of a series of a field', async () => {
  const { cases } = await sweep(FIELD, { vary: { w: [2] }, out: scratch(), peaks: ['total'] });
  expect(cases[0].peaks.total.values).toEqual(Array(6).fill(expect.closeTo(2 / Math.sqrt(5), 5)));
});

test.each([
  [FIELD, { lyapunov: true }, 'not for fields'],
  [FIELD, { peaks: ['u'] }, 'u is a field'],
  [`${WAVE}\nevents: [{ when: x > 0.1, set: { x: 0 } }]`, { lyapunov: true }, 'a reset moves'],
  [WAVE, { peaks: ['y'] }, 'no unknown "y"'],
  [WAVE, { peaks: ['x'], late: 50 }, 'late is a share of the span'],
  [WAVE, { late: 0.5 }, 'Name an unknown too'],
  [WAVE, { vary: { order: [1] } }, 'make it a parameter'],
])('refuses before it touches the folder: %#', async (text, options, message) => {
  const out = join(scratch(), 'runs');
  await expect(sweep(text, { vary: { w: [1] }, out, ...options })).rejects.toThrow(message);
  expect(fs.existsSync(out)).toBe(false);
});

test('stops at the first case whose equations jump', async () => {
  const text = ode(["x'' = -w*sign(x)"], 'x: [1, 0]', 10, 'parameters: { w: 1 }');
  const out = scratch();
  const running = sweep(text, { vary: { w: '1:9:1' }, out, lyapunov: true, jobs: 1 });
  await expect(running).rejects.toThrow(/the equations jump[^]*stopped at w = 1\./);
  expect(fs.readdirSync(join(out, 'cases'))).toEqual([]);
});

test('both jobs on a cluster ask for the measures', async () => {
  const spec = { vary: { w: [1, 2] }, out: scratch(), peaks: ['x'], late: 0.25, lyapunov: true };
  const { array, gather } = await writeSlurmScripts(WAVE, { ...spec, tasks: 2 });
  for (const script of [array, gather])
    expect(fs.readFileSync(script, 'utf8')).toMatch(/--peaks='x' --late=0\.25[^]*--lyapunov/);
});
