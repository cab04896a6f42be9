import { createPoint } from '@fracsolve/core';
import { describe, expect, test } from 'vitest';
import { compileExpression } from '../src/index.js';
import { refusal } from './support.js';

const at = (text, point = {}, parameters = {}) => compileExpression(text, { parameters })(createPoint(point));
const { E, PI, sqrt, log, sin, cos, exp, abs } = Math;

describe('values', () => {
  test.each([
    ['-x^2', -9],
    ['2^x^2', 512],
    ['2^-x', 1 / 8],
    ['-2^-x^2*4', -1 / 128],
    ['(-x)^2', 9],
    ['12/x/2', 2],
    ['10 - x - 2', 5],
    ['1 - -x', 4],
    ['x - 1 > 1', 1],
    ['2 < x <= 3', 1],
    ['4 < x < 5', 0],
    ['(4 < x) < 5', 1],
    ['(x == 3) + (x != 3)*2', 1],
    ['.5 + 1. + 1e1 + 2E-1', 11.7],
    ['mod(-x, 2) + floor(x/2) + sign(-x)', 1],
    ['max(1, x, 2) - min(5, 4, x, 6)', 0],
    ['if(x > 2, 7, sqrt(-x))', 7],
    ['gamma(x + 1) + Γ(x) + beta(1, x)*3', 9],
    ['mittagLeffler(x, 1)', exp(3)],
    ['hyp2f1(1, 1, 2, -x)', log(4) / 3],
    ['e^x + pi', E ** 3 + PI],
    ['sech(x)*cosh(x) + cot(x)*tan(x) + heaviside(x - 3)', 3],
    ['−2×x² · x⁻¹ ÷ π', -6 / PI],
    ['x\u00a0≥ 3', 1],
    ['2·10⁻³', 0.002],
  ])('%s', (text, want) => expect(at(text, { x: 3 })).toBeCloseTo(want, 12));

  test('a sum of thousands of terms', () => {
    expect(at(Array.from({ length: 5000 }, (_, i) => `${i}*x`).join('-'), { x: 2 })).toBe(-4999 * 5000);
  });

  test('a parameter hides a built-in name, and answers to its Greek letter', () => {
    expect(at('gamma*e + β + mu + k₁', {}, { gamma: 2, e: 3, beta: 4, µ: 5, k1: 6 })).toBe(21);
    expect(at('γ*gamma(4)', {}, { γ: 2 })).toBe(12);
    expect(refusal(() => at('gamma(x + 1)', {}, { gamma: 2 }))).toContain('Gamma(…)');
  });

  test.each([
    '(t > 1)*sqrt(t - 1)',
    'sqrt(t - 1)*(t > 1)',
    '-x*(t > 1)*2*log(t - 1)',
    '(t > 1)/sqrt(t - 1)',
    '(1 < t < 9)*(t - 1)^0.5',
  ])('%s is guarded', (text) => {
    expect(abs(at(text, { t: 0.5, x: 1 }))).toBe(0);
    expect(abs(at(text, { t: 5, x: 1 }))).toBeGreaterThan(0.4);
  });

  test('a guard on a parameter holds too, but a comparison does not hide NaN', () => {
    expect(at('(p > 1)*sqrt(p - 1) + 2', {}, { p: 0 })).toBe(2);
    expect(at('sqrt(x) > 1', { x: -1 })).toBeNaN();
  });
});

describe('removable gaps', () => {
  const mean = (t) => (t === 1 ? 1 : (t - 1) / log(t));
  const offsets = [0, 2 ** -52, -(2 ** -53), 1e-14, -1e-11, 1e-8, 1e-5, -1e-3, 0.01, 0.02, 0.3];

  test.each([
    ['(t - 1)/log(t)', 2e-15, mean],
    ['x*t^2/log(t)*(t - 1)*(1 + x)', 2e-15, (t) => 6 * t * t * mean(t)],
    ['(t - 1)*(1/log(t))', 2e-15, mean],
    ['(t - 1)*log(t)^-1', 2e-15, mean],
    ['(t^3 - t^2)/log(t)', 1e-13, (t) => t * t * mean(t)],
    ['(t^1.5 - t^0.5)*x/log(t)', 1e-13, (t) => 2 * sqrt(t) * mean(t)],
    ['t/log(t) - 1/log(t)', 1e-13, mean],
    ['(t^x - 1)/log(t)', 1e-13, (t) => (t + 1) * mean(t)],
    ['(t*t - 2*t + 1)/log(t)^2', 1e-11, (t) => mean(t) ** 2],
    ['sin(pi*t)/(1 - t)', 1e-13, (t) => (t === 1 ? PI : sin(PI * (1 - t)) / (1 - t))],
    ['exp(-(1e4*(t - 1))^2)*(t - 1)/log(t) + 1', 1e-13, (t) => exp(-((1e4 * (t - 1)) ** 2)) * mean(t) + 1],
  ])('%s at and beside t = 1', (text, tolerance, want) => {
    const f = compileExpression(text);
    const { products, rest } = f.separate();
    for (const offset of offsets) {
      const point = createPoint({ t: 1 + offset, x: 2 });
      const joined = products.reduce((sum, { space, time }) => sum + space(point) * time(point), rest?.(point) ?? 0);
      expect(abs(f(point) / want(point.t) - 1), `at 1 + ${offset}`).toBeLessThan(tolerance);
      expect(abs(joined / want(point.t) - 1), `separated, at 1 + ${offset}`).toBeLessThan(tolerance);
    }
  });

  test.each([
    ['t^2*(t - 1)/log(t)', {}, 0],
    ['sin(x)/x', {}, 1],
    ['(1 - cos(x))/x^2', {}, 0.5],
    ['(1 - cos(x))/x^2', { x: 1e-7 }, 0.5],
    ['(1 - cos(x))/x', {}, 0],
    ['(exp(t) - 1)/t', { t: 1e-17 }, 1],
    ['(2^alpha - 1)/alpha', {}, log(2)],
    ['sin(sqrt(x))/sqrt(x)', {}, 1],
    ['1 + sqrt(x)*log(x)', {}, 1],
    ['(1 - x)*log(1 - x)', { x: 1 }, 0],
    ['u*log(u)', {}, 0],
    ['sin(u)/u', {}, 1],
    ['sin(x - t)/(x - t)', { x: 0.3, t: 0.3 }, 1],
    ['sin(1e6*x)/(1e6*x)', {}, 1],
    ['t/(t + 1e-13)', {}, 0],
  ])('%s at %o', (text, point, want) => expect(at(text, point)).toBeCloseTo(want, 11));

  test('the derivative has its limit too', () => {
    expect(compileExpression('(t - 1)/log(t)').derivative('t')(createPoint({ t: 1 }))).toBeCloseTo(0.5, 11);
  });

  test.each([
    '1/log(t)',
    '(t - 1)/log(t)^2',
    '1/(t - 1)^2',
    '(t - 0.999999)/log(t)',
    '1 + 1e-10/(t - 1)',
    'abs(t - 1)/(t - 1)',
    'log(t - 1)',
    '(t - 1)^-0.1',
    'exp(1000*(t - 1))/(t - 1)',
    'sin(1/(t - 1))',
    'sqrt(0.999 - t)*(t - 1)/log(t)',
  ])('%s has no limit at t = 1', (text) => expect(Number.isFinite(at(text, { t: 1 }))).toBe(false));

  test('beside a pole the value is left alone', () => {
    expect(at('1/(t - 1)', { t: 1 + 2 ** -40 })).toBe(2 ** 40);
  });
});

describe('what a function knows of itself', () => {
  const unary =
    'sqrt cbrt exp expm1 log log1p log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh atanh abs erf erfc';

  test.each([
    ...unary.split(' ').map((name) => `${name}(u*u + 0.1)`),
    ...['acosh(2 + u)', 'u^u', '2^u', 'u/(1 + u^3)', 'mod(3, u)', 'atan2(u, 1 - u)', 'hypot(u, 2*u)', 'max(u, u^2)'],
    ...['mittagLeffler(-u, 0.6, 1.2, 0.8)', 'hyp2f1(0.5, 1, 2.5, u)', '(u > 0)*u^2 + floor(u)'],
  ])('the derivative of %s', (text) => {
    const quotient = (at(text, { u: 0.41 + 1e-6 }) - at(text, { u: 0.41 - 1e-6 })) / 2e-6;
    expect(compileExpression(text).derivative('u')(createPoint({ u: 0.41 }))).toBeCloseTo(quotient, 7);
  });

  test('a derivative with no closed form is absent, and an infinite one in u is made finite', () => {
    expect(compileExpression('gamma(u)').derivative('u')).toBeUndefined();
    const slope = compileExpression('sqrt(u)').derivative('u')(createPoint());
    expect(slope).toBeGreaterThan(1e3);
    expect(slope).toBeLessThan(Infinity);
  });

  test('its variables, and those of its derivative', () => {
    const f = compileExpression('k*t*y - 2*u + x', { parameters: { k: 0 } });
    expect(f.variables).toEqual(['x', 'u']);
    expect(f.derivative('u').variables).toEqual([]);
  });

  test.each([
    ['(t <= 1)*x + abs(t - 1) + (x > t) + (u > 0)', [1]],
    ['max(t, 2.5) + sign(t^2 - 4)', [2, 2.5]],
    ['floor(t) + round(t/4)', [1, 2, 2]],
    ['mod(t, 1.25)', [1.25, 2.5]],
    ['sin(t)', []],
  ])('the switches of %s', (text, want) => {
    const grid = Array.from({ length: 12 }, (_, i) => (i + 1) / 4).slice(0, -1);
    const found = compileExpression(text).switches.flatMap((f) => grid.filter((t) => f(t - 1e-9) * f(t + 1e-9) < 0));
    expect(found.sort()).toEqual(want);
  });

  test.each([
    ['cos(x)*cos(y)*(t^2 + 2*t^3)', 1, false],
    ['(x + t)*(y - t)', 4, false],
    ['u^2 + t*x*(x - 1) - 2*t^2.5 - (t^2.5*x*(x - 1))^2', 3, true],
    ['(t > 1)*(x*sqrt(t - 1) + u)', 1, true],
    ['sin(x*t)', 0, true],
    ['(x*t)^0.5', 0, true],
  ])('%s separates into %d products', (text, count, hasRest) => {
    const { products, rest } = compileExpression(text).separate();
    expect([products.length, rest !== undefined]).toEqual([count, hasRest]);
    expect(products.flatMap(({ space }) => space.variables)).not.toContain('t');
    expect(products.flatMap(({ time }) => time.variables).join('')).toMatch(/^t*$/);
  });

  test('a polynomial in x + t is not multiplied out without end', () => {
    const f = compileExpression(`${'('.repeat(30)}1${'*(x + t) + 1)'.repeat(30)}`);
    const { products, rest } = f.separate();
    const point = createPoint({ x: 0.2, t: 0.3 });
    expect(products.reduce((sum, { space, time }) => sum + space(point) * time(point), rest(point))).toBeCloseTo(2, 8);
  });

  test('it names the innermost part that fails', () => {
    const f = compileExpression('(x - 1)/log(x) + (x > 5)*log(x - 5) + cos(2*sqrt(a - t))', { parameters: { a: 1 } });
    expect(f.explain(createPoint({ x: 1, t: 2 }))).toBe('sqrt(a - t) is NaN');
    expect(f(createPoint({ x: 1 }))).toBeCloseTo(1 + cos(2), 14);
    expect(f.explain(createPoint({ x: 1 }))).toBeUndefined();
  });
});

describe('faults', () => {
  test.each([
    ['1 + 2x', 6, 'Write: 2*x'],
    ['2 x', 3, '2*x'],
    ['(1 + x)(1 - x)', 8, 'a sign is missing'],
    ['x(1 - x)', 1, 'x*(…)'],
    ['x**2', 2, '^, not **'],
    ['1 + xy', 5, 'x*y'],
    ['2*sine(x)', 3, 'Did you mean sin?'],
    ['sin', 1, 'sin(x)'],
    ['atan2(x)', 1, 'takes 2 arguments, but it has 1'],
    ['d^2y/dt^2', 4, "written y''"],
    ['d²y/dt²', 3, "written y''"],
    ['(x^2)_xx', 6, 'written dx(…)'],
    ['Δ(x)', 1, 'laplacian(…)'],
    ['∇x', 1, 'grad(u)'],
    ['∂x', 1, 'u_xx'],
    ['max(x y)', 7, 'a sign is missing'],
    ['exp(-0,5*t)', 1, 'decimal'],
    ['max(x, 0,5)', 9, 'decimal comma'],
    ['1,5', 2, 'decimal'],
    ['1.2.3', 1, 'not a number'],
    ['2*(x + 1', 3, 'never closed'],
    ['x + 1)', 6, 'closes no bracket'],
    ['x +', 4, 'ends where'],
    ['x % 2', 3, 'mod(a, b)'],
    ['x > 1 ? 1 : 0', 7, 'if(condition'],
    ['x² + √x', 6, 'sqrt'],
    ['x + 2*log(0)', 7, 'log(0) is -Infinity'],
    ['x/(1 - 1)', 1, 'Infinity'],
    ['constructor', 1, 'unknown name'],
    ['toString(x)', 1, 'unknown function'],
    ["x'", 1, 'only in an equation'],
  ])('%s', (text, column, remedy) => {
    const message = refusal(() => compileExpression(text));
    expect(message).toContain(remedy);
    expect(message.split(': ')[0]).toBe(`1:${column}`);
  });

  test.each([
    '('.repeat(9000),
    '-'.repeat(9000),
    'x^'.repeat(9000),
    `${'x*'.repeat(9000)}x`,
    `${'x<'.repeat(9000)}x`,
    'x+'.repeat(40_000),
    `${'(0<'.repeat(25)}x${'<1)'.repeat(25)}`,
  ])('past a limit, case %#', (text) => expect(refusal(() => compileExpression(text))).toContain('limit'));
});
