import fc from 'fast-check';
import { createDefaultSolver, defineProblem, fit, fitSpectrum, readTable, transferFunction } from 'fracsolve';
import { describe, expect, test } from 'vitest';

const solver = createDefaultSolver();
const TRUTH = { R0: 20, R1: 4e5, Q: 3e-9, n: 0.85 };
const ARC = 'R0 + parallel(R1, 1/(Q*s^n))';
const vary = Object.keys(TRUTH);
const arc = (parameters = { R0: 100, R1: 1e5, Q: 1e-8, n: 0.7 }) =>
  defineProblem({ model: 'transfer-function', transfer: ARC, parameters });

const hertz = Array.from({ length: 41 }, (_, i) => 10 ** (8 - i / 5));
const omega = hertz.map((f) => 2 * Math.PI * f);
const z = omega.map((w) => {
  const { R0, R1, Q, n } = TRUTH;
  const [a, b] = [1 / R1 + Q * w ** n * Math.cos((n * Math.PI) / 2), Q * w ** n * Math.sin((n * Math.PI) / 2)];
  return [R0 + a / (a * a + b * b), -b / (a * a + b * b)];
});
const [re, im] = [z.map(([a]) => a), z.map(([, b]) => b)];
const modulus = z.map((parts) => Math.hypot(...parts));
const phase = z.map(([a, b]) => Math.atan2(b, a));
const scaled = (values, factor) => values.map((value) => factor * value);
const degrees = scaled(phase, 180 / Math.PI);
const decibels = modulus.map((value) => 20 * Math.log10(value));

const tableOf = (header, ...columns) =>
  readTable([header, ...hertz.map((_, i) => columns.map((column) => column[i]).join('\t'))].join('\n'));

function expectTruth({ parameters }, truth: Record<string, number> = TRUTH) {
  for (const [name, value] of Object.entries(truth)) expect(parameters[name].value / value, name).toBeCloseTo(1, 5);
}

describe('the columns of a spectrum', () => {
  test.each<[string, ...number[][]]>([
    ["Frequency (Hz)\tZ' (Ohm)\tZ'' (Ohm)", hertz, re, im],
    [
      'time/s\tfreq/Hz\tRe(Z)/Ohm\t-Im(Z)/Ohm\t|Z|/Ohm\tPhase(Z)/deg',
      [...hertz.keys()],
      hertz,
      re,
      scaled(im, -1),
      modulus,
      degrees,
    ],
    ['Freq [kHz]\tZ′ (Ω)\t−Z″ (Ω)', scaled(hertz, 1e-3), re, scaled(im, -1)],
    ["Freq(Hz)\tZ'(a)\tZ''(b)", hertz, re, im],
    ['f_MHz\tZreal\tZimag', scaled(hertz, 1e-6), re, im],
    ['f in mHz\tRe(Z)\t-Im(Z)', scaled(hertz, 1e3), re, scaled(im, -1)],
    ['Freq/Hz\tZmod\tZphz', hertz, modulus, degrees],
    ['Frequency (Hz)\tZ (Ω)\t-Phase (°)', hertz, modulus, scaled(degrees, -1)],
    ['omega\tre\tim', omega, re, im],
    ['freq/Hz\tRe(Z)/Ohm\tIm(Z)/Ohm\n-\t-\t-', hertz, re, im],
    ['Frequency (Hz)\tR (Ohm)\tX (Ohm)', hertz, re, im],
    ['Frequency\tZreal\tZimag\nkHz\tOhm\tOhm', scaled(hertz, 1e-3), re, im],
    ['\tfrequency_hz\tz_real\tz_imag', [...hertz.keys()], hertz, re, im],
    ['ω (rad/s)\tMagnitude (dB)\tPhase (rad)', omega, decibels, phase],
    ["Angular Frequency (1/s)\tε'\tε''", omega, re, scaled(im, -1)],
    ["Frequency (Hz)\tJ' (1/Pa)\ttan(delta)", hertz, re, z.map(([a, b]) => -b / a)],
  ])('%j', (header, ...columns) => {
    const result = fit(arc(), tableOf(header, ...columns), { solver, vary });
    expectTruth(result);
    expect(result.warnings).toEqual([]);
  });

  test.each(["G' (Pa)\tG'' (Pa)", 'Storage modulus (MPa)\tLoss modulus (MPa)', 'E′\ttan δ'])(
    '%j of a material',
    (names) => {
      const [storage, loss] = [Math.cos, Math.sin].map((f) => omega.map((w) => 3 * w ** 0.4 * f(0.2 * Math.PI)));
      const elastic = storage.map((value) => value + 50);
      const second = names.includes('tan') ? loss.map((value, i) => value / elastic[i]) : loss;
      const model = (parameters) => transferFunction({ transfer: 'G + V*s^a', parameters });
      const table = tableOf(`Angular Frequency\t${names}`, omega, elastic, second);
      expectTruth(fitSpectrum(model, table, { solver, start: { G: 10, V: 15, a: 0.8 } }), { G: 50, V: 3, a: 0.4 });
    },
  );

  test.each<[object, RegExp]>([
    [{ freq: hertz, re, im }, /taken as Hz/],
    [{ omega, re, "Z''": scaled(im, -1) }, /only with the opposite of the sign/],
    [{ omega, modulus, 'phase/deg': scaled(degrees, -1) }, /only with the opposite of the sign/],
    [{ omega, modulus }, /fitted alone/],
    [{ omega: omega.with(3, 0), re, im: im.with(7, NaN) }, /2 rows, from row 4 on/],
    [{ omega, "G'": re, "G''": im, "E'": im, "E''": re }, /not to "E'"/],
  ])('what is taken for granted is said (%#)', (data, warning) => {
    const result = fitSpectrum(arc(), data, { solver, vary });
    expectTruth(result);
    expect(result.warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each<[object, RegExp]>([
    [{ t: hertz, re, im }, /no column holds a frequency: there are "t", "re" and "im"/],
    [{ omega, a: re, b: im }, /no column beside the frequency/],
    [{ 'Angular frequency (Hz)': omega, re, im }, /leaves its meaning open/],
    [{ 'f/mhz': hertz, re, im }, /leaves its meaning open/],
    [{ omega, re, im, re_sd: modulus }, /im has no standard deviation/],
    [{ omega, modulus, phase }, /degrees or in radians/],
    [{ omega, 're/kOhm': re, 'im/Ohm': im }, /in one unit/],
    [{ omega, gain: scaled(decibels, -1), 'phase/rad': phase }, /For decibels/],
  ])('what is in doubt is refused (%#)', (data, message) => {
    expect(() => fit(arc(), data, { solver, vary })).toThrow(message);
  });

  test('options settle the units', () => {
    const options = { solver, vary, frequencyUnit: 'rad/s', phaseUnit: 'rad' } as const;
    const result = fitSpectrum(arc(), { f: omega, modulus, phase }, options);
    expectTruth(result);
    expect([result.warnings, result.units]).toEqual([[], { frequency: 'rad/s', phase: 'rad' }]);
  });
});

describe('a fit to a spectrum', () => {
  test('finds parameters fourteen decades apart from starts that are off by five', () => {
    const factor = fc.constantFrom(0.2, 5);
    const property = fc.property(factor, factor, factor, fc.double({ min: 0.4, max: 1, noNaN: true }), (a, b, c, n) => {
      const start = { R0: a * TRUTH.R0, R1: b * TRUTH.R1, Q: c * TRUTH.Q, n };
      expectTruth(fitSpectrum(arc(start), { omega, re, im }, { solver, vary }));
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test('has the estimate and the standard error of weighted regression', () => {
    const data = {
      omega,
      re: omega.map((_, i) => 5 + 0.1 * Math.sin(i * i)),
      im: omega.map((_, i) => 0.1 * Math.cos(i * i)),
    };
    const weights = data.re.map((value, i) => 1 / (value ** 2 + data.im[i] ** 2));
    const total = (term) => weights.reduce((sum, weight, i) => sum + weight * term(i), 0);
    const mean = total((i) => data.re[i]) / total(() => 1);
    const variance = total((i) => (data.re[i] - mean) ** 2 + data.im[i] ** 2) / (2 * omega.length - 1);
    const model = (parameters) => transferFunction({ transfer: 'R', parameters });
    const { value, standardError } = fitSpectrum(model, data, { solver, start: { R: 1 } }).parameters.R;
    expect(Math.abs(value - mean)).toBeLessThan(0.02 * standardError);
    expect(standardError / Math.sqrt(variance / total(() => 1))).toBeCloseTo(1, 3);
  });

  test('keeps its bounds, and leaves out a row of no weight', () => {
    const data = { omega, re: re.with(5, 1e9), im, weight: omega.map((_, i) => Number(i !== 5)) };
    expectTruth(fitSpectrum(arc(), data, { solver, vary }));
    expect(fitSpectrum(arc(), data, { solver, vary, bounds: { n: [0, 0.8] } }).parameters.n).toMatchObject({
      value: 0.8,
      bound: 'upper',
    });
  });

  test('takes an ode, from a parameter to an unknown', () => {
    const file = defineProblem({
      model: 'ode',
      parameters: { R0: 100, R1: 1e5, Q: 1e-8, n: 0.7, current: 0 },
      equations: ['Q*D[n] u = current - u/R1', 'v = u + R0*current'],
      initial: { u: 0 },
      time: [0, 1],
    });
    expectTruth(fit(file, { omega, re, im }, { solver, vary, from: 'current', to: 'v' }));
  });
});

describe('several starts', () => {
  test('name a minimum that fits as well, the same in every run', () => {
    const model = (parameters) => transferFunction({ transfer: '1/(1 + a*s)/(1 + b*s)', parameters });
    const w = omega.map((each) => each / 1e5);
    const squares = w.map((each) => (1 + each ** 2) * (1 + 9 * each ** 2));
    const data = {
      omega: w,
      re: w.map((each, i) => (1 - 3 * each ** 2) / squares[i]),
      im: w.map((each, i) => (-4 * each) / squares[i]),
    };
    const [first, second] = [0, 1].map(() => fitSpectrum(model, data, { solver, start: { a: 0.5, b: 2 }, starts: 8 }));
    expectTruth(first, { a: 1, b: 3 });
    expect(first.warnings).toEqual([expect.stringMatching(/another minimum fits the data as well: a = 3, b = 1\./)]);
    expect([second.parameters, second.starts]).toEqual([first.parameters, first.starts]);
  });

  test('find the frequency of a wave in time, which one start misses', () => {
    const file = defineProblem({
      model: 'transfer-function',
      parameters: { w: 1 },
      transfer: 'w^2/(s^2 + w^2)',
      time: [0, 10],
    });
    const t = Array.from({ length: 60 }, (_, i) => i / 6);
    const data = { t, y: t.map((each) => 1 - Math.cos(3 * each)) };
    expect(() => fit(file, data, { solver, vary: ['w'] })).toThrow(/further from the data than a constant/);
    const result = fit(file, data, { solver, vary: ['w'], bounds: { w: [1, 4] }, starts: 12 });
    expectTruth(result, { w: 3 });
    expect(result.starts?.reached).toBeLessThan(12);
  });
});
