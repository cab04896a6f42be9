import type { Figure, LineChart } from '@fracsolve/plot';
import { expect, it } from 'vitest';
import { viewFigure } from '../src/drawing/figure.js';
import { parameterSpan } from '../src/text/parameter-text.js';
import { decodeLink, encodeLink } from '../src/page/share-link.js';
import type { Comparison, Outline } from '../src/protocol.js';
import { runJob } from '../src/solving/job.js';

const DECAY = `model: ode\nequations: ["y' = -y"]\ninitial: { y: 1 }\ntime: [0, 1]\nsolver: { rtol: 1e-10 }`;
const HEAT = `model: time-fractional-diffusion
derivative: { type: caputo, order: 0.5 }
diffusion: 1
domain: { x: [0, 1] }
initial: 0
source: sin(pi*x)*(2*t^1.5/gamma(2.5) + pi^2*t^2)
time: [0, 1]
solver: { space: { scheme: chebyshev, points: 17 }, time: adaptive }`;

async function outcomeOf(text: string, comparison?: Comparison, abortsOnProgress = false) {
  const controller = new AbortController();
  const onProgress = ({ steps }: { steps: number }) => abortsOnProgress && steps > 0 && controller.abort(true);
  const controls = { signal: controller.signal, onOutline() {}, onProgress };
  return (await runJob({ text, comparison, wantsOutline: false }, controls)).outcome;
}

it('measures the known error of the implicit Euler scheme as the difference', async () => {
  const { compared } = await outcomeOf(DECAY, { kind: 'time', scheme: 'implicit-euler', options: 'steps: 10' });
  expect(compared!.difference.at(-1)).toBeCloseTo(1.1 ** -10 - Math.exp(-1), 8);
});

it('puts a space-time scheme in the place of both others, and overlays its profile at the same time', async () => {
  const { run, compared } = await outcomeOf(HEAT, { kind: 'spaceTime', scheme: 'bernoulli-collocation', options: '' });
  expect(compared!.label).toMatch(/^bernoulli-collocation/);
  const [chart] = viewFigure(
    { run: run!, compared },
    { moment: 0.5, overview: false, ownScale: false, width: 600 },
  ).charts;
  const peaks = chart.kind === 'lines' ? chart.series.map(({ y }) => Math.max(...Array.from(y))) : [];
  // The solution is t² sin(πx).
  expect(peaks).toEqual([expect.closeTo(0.25, 3), expect.closeTo(0.25, 3)]);
});

it('keeps the first solve when the second scheme is refused', async () => {
  const outcome = await outcomeOf(DECAY, { kind: 'time', scheme: 'pece', options: 'stpes: 10' });
  expect(outcome).toMatchObject({ state: 'solved', comparisonFault: expect.stringContaining('Did you mean steps?') });
});

it('locates a scheme that the model refuses', async () => {
  const outcome = await outcomeOf(HEAT.replace('chebyshev, points', 'fractional-centered, cells'));
  expect(outcome).toMatchObject({ state: 'refused', fault: { location: { line: 8 } } });
});

it('hands over the computed part of a cancelled solve', async () => {
  const { state, run } = await outcomeOf(DECAY.replace('-y', 'cos(t)').replace('[0, 1]', '[0, 1e9]'), undefined, true);
  const { t, values } = run!.data;
  expect(state).toBe('cancelled');
  expect(values.y[t.length - 1]).toBeCloseTo(1 + Math.sin(t[t.length - 1]), 4);
});

it('says whether the result was checked, and estimates its error if so', async () => {
  const { check } = (await outcomeOf(DECAY)).run!;
  expect(check.label).toBe('checked');
  expect(check.estimate).toBeLessThan(1e-9);
  expect((await outcomeOf(DECAY.replace('1e-10', '1e-10, verify: false'))).run!.check).toEqual({
    label: 'not checked',
  });
});

it.each([
  [true, 'cancelled'],
  [false, 'solved'],
])('hands over the whole result when the check is stopped, with the reason %s', async (reason, state) => {
  const controller = new AbortController();
  const onProgress = ({ check }: { check?: number }) => check && controller.abort(reason);
  const controls = { signal: controller.signal, onOutline() {}, onProgress };
  const { outcome } = await runJob({ text: DECAY, wantsOutline: false }, controls);
  expect(outcome).toMatchObject({ state, run: { check: { label: 'not checked: the check was cancelled' } } });
  expect(outcome.run!.data.values.y.at(-1)).toBeCloseTo(Math.exp(-1), 9);
});

const DRIVEN = `model: ode
inputs:
  u: { times: [0, 1, 2], values: [0, 3, 3] }
parameters: { k: 1, end: 2 }
equations: ["y' = k*u"]
initial: { y: 0 }
time: [0, end]`;

it('solves an inline input from a link and under a slider, whose range ends with the samples', async () => {
  const { text } = await decodeLink(await encodeLink({ text: DRIVEN }));
  const { from, to } = parameterSpan(text, 'k')!;
  let outline: Outline | undefined;
  const { outcome } = await runJob(
    { text: `${text.slice(0, from)}2${text.slice(to)}`, wantsOutline: true },
    { signal: new AbortController().signal, onOutline: (given) => (outline = given), onProgress() {} },
  );
  expect(outcome.run!.data.values.y.at(-1)).toBeCloseTo(9, 6);
  expect(outline!.parameters[1].range.max).toBe(2);
});

it('asks for a table that has not been dropped', async () => {
  expect(await outcomeOf(DRIVEN.replace(/times.*\]/, 'file: drive.csv'))).toMatchObject({
    state: 'refused',
    fault: { message: expect.stringMatching(/no table drive.csv. Drop it.*u: \{ times/), location: { line: 3 } },
  });
});

it('notes what conditions find', async () => {
  const { run } = await outcomeOf(`${DRIVEN}\nconditions: { k: y(2) = 18 }`);
  expect(run!.notes).toEqual(['Found k = 4']);
});

const CHAIN = `model: pde
equations: ['u_t = u_xx - u', 'v_t = v_xx + u']
domain: { x: [0, pi] }
initial: { u: sin(x), v: 0 }
series: { total: integral(u + v) }
time: [0, 1]`;
const VIEW = { moment: 1, overview: false, ownScale: false, width: 800 };
const curveNames = ({ charts }: Figure) =>
  charts.map((chart) => (chart.kind === 'lines' ? chart.series.map(({ name }) => name).join() : 'map'));

it('draws every field, or the one that is chosen, and then the series', async () => {
  const run = (await outcomeOf(CHAIN)).run!;
  expect(curveNames(viewFigure({ run }, VIEW))).toEqual(['u', 'map', 'v', 'map', 'total']);
  expect(curveNames(viewFigure({ run }, { ...VIEW, field: 'v' }))).toEqual(['v', 'map', 'total']);
  expect(curveNames(viewFigure({ run }, { ...VIEW, overview: true })).at(-1)).toBe('total');
});

it('overlays the fields and the series of a second scheme', async () => {
  const { run, compared } = await outcomeOf(CHAIN, { kind: 'time', scheme: 'implicit-euler', options: 'steps: 10' });
  const figure = viewFigure({ run: run!, compared }, VIEW);
  expect(curveNames(figure)).toEqual(['u,u (B)', 'v,v (B)', 'total,total (B)', '|A − B|']);
  const ends = (figure.charts[2] as LineChart).series.map(({ y }) => y[y.length - 1]);
  expect(ends).toEqual([expect.closeTo(2 / Math.E, 5), expect.closeTo(2 * 1.1 ** -10, 3)]);
});

it('draws a steady problem against x alone, also beside a second scheme', async () => {
  const text = "model: pde\nequations: ['u_xx = -2']\ndomain: { x: [0, 1] }\nseries: { average: mean(u) }";
  const { run, compared } = await outcomeOf(text, { kind: 'space', scheme: 'elements', options: 'cells: 3' });
  expect(curveNames(viewFigure({ run: run!, compared }, { ...VIEW, overview: true }))).toEqual(['u,u (B)']);
  expect(run!.data.series!.average[0]).toBeCloseTo(1 / 6, 8);
});
