import { createPoint, LIMITS } from '@fracsolve/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compileExpression } from '../src/index.js';
import { Expressions, ExpressionError, parseText, walk } from '../src/internal.js';
import { resultOrRefusal, soup, WORDS } from './support.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 9, numRuns: 500 });

/** An expression as text, with the same as a plain function. */
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 5, depthSize: 'large' },
    fc.oneof(
      fc.constantFrom('x', 'y', 't', 'u').map((name) => [name, (p) => p[name]]),
      fc.constantFrom(0, 1, 2, 0.3).map((value) => [String(value), () => value]),
    ),
    ...Object.entries({
      '+': (a, b) => a + b,
      '-': (a, b) => a - b,
      '*': (a, b) => a * b,
      '>': (a, b) => Number(a > b + 0.0123),
    }).map(([sign, join]) =>
      fc
        .tuple(tie('expression'), tie('expression'))
        .map(([[a, f], [b, g]]) => [`(${a} ${sign} ${b}${sign === '>' ? ' + 0.0123' : ''})`, (p) => join(f(p), g(p))]),
    ),
    fc
      .tuple(tie('expression'), tie('expression'))
      .map(([[a, f], [b, g]]) => [`(${a}/(2 + sin(${b})))`, (p) => f(p) / (2 + Math.sin(g(p)))]),
    tie('expression').map(([a, f]) => [`(-${a}^2)`, (p) => -(f(p) ** 2)]),
    tie('expression').map(([a, f]) => [`cos(${a})`, (p) => Math.cos(f(p))]),
  ),
}));

test('a compiled expression, its separated form and its derivative agree with plain arithmetic', () => {
  const point = createPoint({ x: 0.7071, y: -0.4142, t: 0.5772, u: 0.9159 });
  check(expression, ([text, plain]) => {
    const f = compileExpression(text);
    const want = plain(point);
    const { products, rest } = f.separate();
    const joined = products.reduce(
      (sum, { space, time }) =>
        sum + space(createPoint({ x: point.x, y: point.y })) * time(createPoint({ t: point.t })),
      rest?.(point) ?? 0,
    );
    const slope = (plain({ ...point, u: point.u + 1e-6 }) - plain({ ...point, u: point.u - 1e-6 })) / 2e-6;
    const size = 1 + Math.abs(want) + Math.abs(slope);
    expect(Math.abs(f(point) - want) / size).toBeLessThan(1e-12);
    expect(Math.abs(joined - want) / size).toBeLessThan(1e-11);
    expect(Math.abs(f.derivative('u')(point) - slope) / size).toBeLessThan(1e-5);
  });
});

/** More points than one block holds, with u = 0 among them. */
const column = (rate) => Float64Array.from({ length: 150 }, (_, i) => Math.sin(rate * i));
const points = { t: 0.3, x: column(1.1), y: column(0.7), u: column(2.3) };

function expectTabulated(f) {
  const out = new Float64Array(points.u.length);
  f.tabulate(points, out);
  const each = out.map((_, i) => f(createPoint({ t: points.t, x: points.x[i], y: points.y[i], u: points.u[i] })));
  // Adding 0 makes −0 and 0 alike.
  expect(out.map((value) => value + 0)).toEqual(each.map((value) => value + 0));
}

test('an expression over arrays has the very values that it has point by point', () => {
  check(expression, ([text]) => {
    const f = compileExpression(text);
    if (!text.includes('/')) expect(f.tabulate).toBeDefined();
    if (f.tabulate) expectTabulated(f);
  });
});

test.each([
  'u*log(abs(u))',
  'sin(u)/u + x^3',
  'u^0.5 + u^1.5',
  'if(u > 0, sqrt(u), t)',
  'mittagLeffler(-t, 0.6)*max(u, x, y)',
  'hyp2f1(1, 2, 3, u/2)',
])('%s over arrays keeps its limits and its domain, and so does its slope', (text) => {
  const f = compileExpression(text);
  for (const each of [f, f.derivative('u') ?? f]) expectTabulated(each);
});

test('any text is an expression or is refused', () => {
  check(fc.oneof(soup, soup, fc.string({ unit: 'binary' })), (text) =>
    resultOrRefusal(() => {
      const f = compileExpression(text);
      for (const each of [f, f.derivative('u') ?? f, f.separate().rest ?? f])
        expect(each(createPoint())).toBeTypeOf('number');
      expect(f.explain(createPoint()) === undefined).toBe(Number.isFinite(f(createPoint())));
    }),
  );
});

/** A valid text with a few characters cut out and other words put in, which gets further than words at random. */
const damaged = (valid) =>
  fc
    .tuple(valid, fc.nat(997), fc.nat(3), fc.constantFrom(...WORDS, ''))
    .map(([text, at, cut, word]) => text.slice(0, at % text.length) + word + text.slice((at % text.length) + cut));
const equation = fc
  .tuple(fc.constantFrom('D[0.5] u', "2*u'' + u'", 'D[1/3](u) - 1', 'u′'), expression)
  .map(([left, [right]]) => `${left} = ${right.replace(/[xy]/g, 'k')}`);

test('any text gives a tree whose spans lie in it, or a fault at a place in it', () => {
  const texts = fc.oneof(soup, damaged(expression.map(([text]) => text)), damaged(equation));
  const outcomes = { trees: 0, faults: 0 };
  const property = fc.property(texts, fc.boolean(), (text, isEquation) => {
    try {
      const parsed = parseText(text, [], isEquation);
      const inside = ({ start, end }) => expect(0 <= start && start < end && end <= parsed.text.length).toBe(true);
      for (const side of parsed.sides) walk(side, inside);
      outcomes.trees++;
    } catch (error) {
      if (!(error instanceof ExpressionError)) throw error;
      expect(0 <= error.offset && error.offset <= text.length).toBe(true);
      outcomes.faults++;
    }
  });
  fc.assert(property, { seed: 13, numRuns: 5000 });
  expect(Math.min(outcomes.trees, outcomes.faults)).toBeGreaterThan(250);
});

test('any equation with any event gives a system, or is refused', () => {
  const expressions = new Expressions(new Map([['k', 2]]), parseText);
  check(fc.oneof(equation, damaged(equation)), fc.oneof(fc.constant('u > 1'), soup), (text, when) =>
    resultOrRefusal(() => {
      const { names, terms, rhs } = expressions.equations([text], ['equations'], { events: [{ when }] });
      rhs(0.5, new Float64Array(names.length).fill(0.3), new Float64Array(names.length));
      expect(rhs.texts).toHaveLength(names.length);
      expect(terms.length).toBeGreaterThan(0);
    }, false),
  );
});

// The test's time limit is what catches a hang, and a full stack is a RangeError.
test('a pattern that is repeated or nested up to the limit of length is compiled or refused', () => {
  const openings = ['', '(', '-', 'x^', 'sin(', 'x*', 'x+', 'x<', '0<(', 'max(1,', 'D[', 'if(x,1,', '9', 'α', ' ', '²'];
  const closings = ['', ')', ')<1', ')*x', ']x', "'", '+x', ',1)', '.'];
  const property = fc.property(
    fc.constantFrom(...openings),
    fc.constantFrom(...closings),
    fc.constantFrom(12, 40, 99, 101, Infinity),
    (opening, closing, wanted) => {
      const count = Math.min(
        wanted,
        Math.floor((LIMITS.expressionLength - 1) / (opening.length + closing.length || 1)),
      );
      const text = `${opening.repeat(count)}x${closing.repeat(count)}`;
      resultOrRefusal(() => expect(compileExpression(text)(createPoint({ x: 0.5 }))).toBeTypeOf('number'));
    },
  );
  fc.assert(property, { seed: 13, numRuns: 300 });
});
