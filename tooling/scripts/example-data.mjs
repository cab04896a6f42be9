// Writes the tables in examples/data. They are not measurements: each is a closed form plus seeded Gaussian noise.
import { writeFileSync } from 'node:fs';
import { evenPoints, gamma, mittagLeffler } from '../../packages/fracsolve/dist/index.js';

let seed = 2024;
/** The generator of Park and Miller (1988). */
const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

function write(name, truth, header, rows) {
  const lines = [`# Generated and not measured: ${truth}`, header, ...rows.map((row) => row.join(','))];
  writeFileSync(new URL(`../../examples/data/${name}`, import.meta.url), `${lines.join('\n')}\n`);
}

write(
  'relaxation.csv',
  'relaxation.yaml with alpha = 0.7 and rate = 1.5 plus noise of 0.005',
  't (s),y',
  evenPoints([0.2, 8], 40).map((t) => [
    t.toFixed(1),
    (mittagLeffler(-1.5 * t ** 0.7, 0.7) + 0.005 * gaussian()).toFixed(4),
  ]),
);

write(
  'slab.csv',
  'slab.yaml with alpha = 0.6 and D = 0.05 plus noise of 0.005',
  't,x,u',
  [0.25, 1, 4].flatMap((t) =>
    evenPoints([0.1, 0.9], 9).map((x) => {
      const u = mittagLeffler(-0.05 * Math.PI ** 2 * t ** 0.6, 0.6) * Math.sin(Math.PI * x);
      return [t, x.toFixed(1), (u + 0.005 * gaussian()).toFixed(4)];
    }),
  ),
);

write(
  'signal.csv',
  't^2 and sin(t) with no noise',
  't (s),position (m),voltage (V)',
  evenPoints([0, 4], 41).map((t) => [t.toFixed(1), (t * t).toFixed(2), Math.sin(t).toFixed(8)]),
);

/** The time and the size of each step in the current. */
const STEPS = [
  [0, 2],
  [10, -2],
  [20, -1],
  [30, 1],
];
write(
  'cell.csv',
  'cell.yaml with alpha = 0.7, R = 0.05 and C = 40 plus noise of 0.001',
  't (s),current (A),voltage (V)',
  evenPoints([0, 40], 41).map((t) => {
    const begun = STEPS.filter(([start]) => start <= t);
    const current = begun.reduce((sum, [, size]) => sum + size, 0);
    const u = begun.reduce((sum, [start, size]) => sum + size * (t - start) ** 0.7, 0) / gamma(1.7) / 40;
    return [t.toFixed(0), current, (3.7 - 0.05 * current - u + 0.001 * gaussian()).toFixed(4)];
  }),
);

/** The terms fall like 1/n⁴, so this many leave far less than the noise. */
const MODES = Array.from({ length: 200 }, (_, k) => ((k + 1) * Math.PI) ** 2);
write(
  'sphere.csv',
  'sphere.yaml with alpha = 0.8 and D = 0.02 plus noise of 0.005',
  't (h),released',
  [0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8, 10, 12, 16, 20, 24].map((t) => {
    const left = MODES.reduce((sum, mode) => sum + (6 / mode) * mittagLeffler(-0.02 * mode * t ** 0.8, 0.8), 0);
    return [t, (1 - left + 0.005 * gaussian()).toFixed(4)];
  }),
);

write(
  'fin.csv',
  'fin.yaml with cooling = 4 and foot = 80 plus noise of 0.2',
  'x (m),T (°C)',
  evenPoints([0.12, 1], 12).map((x) => [
    x.toFixed(2),
    (20 + (60 * Math.cosh(2 * (1 - x))) / Math.cosh(2) + 0.2 * gaussian()).toFixed(2),
  ]),
);

/** size · (iω)^order, as its real and its imaginary part. */
const powerOfS = (size, omega, order) =>
  [Math.cos, Math.sin].map((f) => size * omega ** order * f((order * Math.PI) / 2));
const reciprocal = ([re, im]) => [re, -im].map((part) => part / (re * re + im * im));
/** Each part gets noise that is a share of the modulus. */
const withNoise = (parts, share) => parts.map((part) => part + share * Math.hypot(...parts) * gaussian());

write(
  'impedance.csv',
  'impedance.yaml with R0 = 0.015 and R1 = 0.012 and Q = 3.5 and n = 0.82 and W = 0.002 plus noise of 0.3%',
  'freq/Hz,Re(Z)/Ohm,-Im(Z)/Ohm',
  evenPoints([4, -2], 49).map((decade) => {
    const omega = 2 * Math.PI * 10 ** decade;
    const [element, diffusion] = [powerOfS(3.5, omega, 0.82), powerOfS(0.002, omega, -0.5)];
    const arc = reciprocal([1 / 0.012 + element[0], element[1]]);
    const [re, im] = withNoise([0.015 + arc[0] + diffusion[0], arc[1] + diffusion[1]], 0.003);
    return [10 ** decade, re, -im].map((value) => value.toPrecision(6));
  }),
);

write(
  'rheometer.csv',
  'rheometer.yaml with G0 = 2000 and G1 = 800000 and tau = 0.02 and alpha = 0.65 plus noise of 1%',
  'Angular Frequency [rad/s],Storage Modulus [Pa],Loss Modulus [Pa]',
  evenPoints([-3, 3], 31).map((decade) => {
    const [re, im] = powerOfS(1, 0.02 * 10 ** decade, 0.65);
    const relaxed = reciprocal([1 + re, im]);
    const modulus = withNoise([8e5 - (8e5 - 2000) * relaxed[0], -(8e5 - 2000) * relaxed[1]], 0.01);
    return [10 ** decade, ...modulus].map((value) => Number(value.toPrecision(5)));
  }),
);
