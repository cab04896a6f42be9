// Draws the two pictures of docs/method.md. Run it after `npm run build`.
import { writeFileSync } from 'node:fs';
import { evenPoints, gamma, mittagLeffler, ode, solve } from '../../packages/fracsolve/dist/index.js';
import { renderSvg } from '../../packages/plot/dist/svg.js';

const ORDER = 0.5;

function write(name, charts) {
  const figure = { columns: 2, charts: charts.map((chart) => ({ kind: 'lines', ...chart })) };
  writeFileSync(new URL(`../../docs/images/${name}.svg`, import.meta.url), renderSvg(figure));
}

const logAxis = (label, min, max) => ({ label, scale: 'log', limits: { min, max } });
const logPoints = (from, to, count) => evenPoints([Math.log(from), Math.log(to)], count).map(Math.exp);
const curve = (name, x, f, more) => ({ name, x, y: x.map(f), ...more });

const kernel = (t) => t ** -ORDER / gamma(1 - ORDER);

/** The mode of the rate ratio^k, in the trapezoidal rule over the logarithm of the rate. */
function mode(ratio, k, t) {
  const rate = ratio ** k;
  return ((Math.log(ratio) * Math.sin(Math.PI * ORDER)) / Math.PI) * rate ** ORDER * Math.exp(-rate * t);
}

function sumOfModes(ratio, t) {
  let sum = 0;
  for (let k = -150; k <= 150; k++) sum += mode(ratio, k, t);
  return sum;
}

function drawModes() {
  const lags = logPoints(1e-3, 10, 300);
  const x = logAxis('age, t − τ', 1e-3, 10);
  // One series holds all the modes, with a gap after each.
  const spaced = [...lags, NaN];
  const powers = [-2, -1, 0, 1, 2, 3];
  const modes = {
    name: 'modes of the rates 0.01, 0.1, …, 1000',
    x: powers.flatMap(() => spaced),
    y: powers.flatMap((k) => spaced.map((t) => mode(10, k, t))),
  };
  const errors = [10, 4, 2].map((ratio) =>
    curve(`rates ${ratio} times apart`, lags, (t) => Math.abs(sumOfModes(ratio, t) / kernel(t) - 1)),
  );
  write('kernel-modes', [
    {
      title: 'The kernel of order 0.5',
      x,
      y: logAxis('weight', 0.03, 40),
      series: [curve('kernel', lags, kernel), modes],
    },
    { title: 'The sum of all modes against the kernel', x, y: logAxis('relative error', 1e-8, 1), series: errors },
  ]);
}

function drawSteps() {
  const problem = ode({ order: ORDER, rhs: (t, [y], out) => out.fill(-y), initial: [1], time: [0, 10] });
  const exact = (t) => mittagLeffler(-(t ** ORDER), ORDER);
  const progress = [];
  const errors = [];
  for (const rtol of ['1e-3', '1e-6', '1e-9']) {
    const solution = solve(problem, { rtol: Number(rtol) });
    const ends = Array.from(solution.stepTimes).slice(1);
    const starts = [0, ...ends];
    const errorAt = (t) => Math.abs(solution.at(t)[0] / exact(t) - 1);
    const largestError = (end, i) => Math.max(...evenPoints([starts[i], end], 200).map(errorAt));
    const name = `rtol ${rtol}`;
    progress.push({ name, x: ends.map((_, i) => i + 1), y: ends, style: 'markers' });
    errors.push(curve(name, ends, largestError, { style: 'markers' }));
  }
  const time = logAxis('time at the end of the step');
  write('adaptive-steps', [
    { title: 'The steps', x: { label: 'number of the step' }, y: time, series: progress },
    { title: 'The largest true error within each step', x: time, y: logAxis('relative error'), series: errors },
  ]);
}

drawModes();
drawSteps();
