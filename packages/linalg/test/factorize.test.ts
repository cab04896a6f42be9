import {
  denseOperator,
  diagonalOperator,
  identityOperator,
  InputError,
  sparseOperator,
  type LinearOperator,
} from '@fracsolve/core';
import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import {
  bandedOperator,
  factorDense,
  factorIteratively,
  factorize,
  kroneckerSum,
  sumOperator,
  toDense,
} from '../src/index.js';
import { diffusion, distance, failure, naiveProduct, product, random, solveError } from './support.js';

const singular = expect.objectContaining(failure('singular'));

function sparse(size: number, entries: number[][]) {
  const [rows, columns] = [0, 1].map((k) => Int32Array.from(entries, (entry) => entry[k]));
  return sparseOperator(
    size,
    rows,
    columns,
    Float64Array.from(entries, (entry) => entry[2]),
  );
}

/** div(c grad u) on a square grid, with c between 1 and 3. */
function variableDiffusion(side: number) {
  const entries: number[][] = [];
  for (let i = 0; i < side; i++) {
    for (let j = 0; j < side; j++) {
      for (const [di, dj] of [
        [1, 0],
        [-1, 0],
        [0, 1],
        [0, -1],
      ]) {
        const weight = side ** 2 * (2 + Math.sin((5 * (i + di / 2) * (j + dj / 2)) / side ** 2));
        const at = i * side + j;
        entries.push([at, at, -weight]);
        if (Math.min(i + di, j + dj) >= 0 && Math.max(i + di, j + dj) < side)
          entries.push([at, at + di * side + dj, weight]);
      }
    }
  }
  return sparse(side * side, entries);
}

const opaque = ({ size, apply }: LinearOperator) => ({ structure: 'opaque', size, apply });

describe('direct methods', () => {
  it('solves any mix of structures, real or complex, with operators that repeat', () => {
    const builders = [
      (size: number) => diagonalOperator(random(size, 2)),
      (size: number) =>
        denseOperator(
          size,
          random(size * size, 3).map((value) => value / size),
        ),
      (size: number) => bandedOperator(size, 2, 1, random(4 * size, 4)),
      (size: number) => bandedOperator(size, 1, 2, random(4 * size, 5), { periodic: true }),
      (size: number) =>
        sparse(size, [
          [0, size - 1, 1],
          [size >> 1, 0, -1],
          [0, size - 1, 0.5],
        ]),
      (size: number) => opaque(bandedOperator(size, 0, 1, random(2 * size, 6))),
      (size: number) => sumOperator([identityOperator(size), { operator: diagonalOperator(random(size, 7)), re: -2 }]),
    ];
    const picks = fc.array(fc.nat(builders.length - 1), { maxLength: 4 });
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 60 }), picks, fc.boolean(), (size, chosen, complex) => {
        const operators = builders.map((build) => build(size));
        const terms = [
          { operator: identityOperator(size) as LinearOperator, re: 9 },
          ...chosen.map((k, at) => ({ operator: operators[k], re: -0.5, im: complex ? at / 4 : undefined })),
        ];
        expect(solveError(terms, factorize(terms))).toBeLessThan(1e-13);
      }),
      { seed: 2, numRuns: 400 },
    );
  });

  it('pivots in a band as dense LU does', () => {
    const width = fc.integer({ min: 1, max: 3 });
    fc.assert(
      fc.property(
        fc.integer({ min: 50, max: 90 }),
        width,
        fc.boolean(),
        fc.boolean(),
        (size, reach, periodic, complex) => {
          const [a, b] = [1, 2].map((seed) =>
            bandedOperator(size, reach, reach, random(size * (2 * reach + 1), size + seed), { periodic }),
          );
          const sides = [0, 1].map(() => [random(size, 3), random(size, 4)]);
          factorize([
            { operator: a, re: 1 },
            { operator: b, re: 0, im: complex ? 1 : 0 },
          ]).solve(sides[0][0], sides[0][1]);
          factorDense(size, toDense(a), complex ? toDense(b) : undefined).solve(sides[1][0], sides[1][1]);
          const [got, expected] = sides.map(([re, im]) => [...re, ...im]);
          expect(distance(got, expected) / Math.max(...expected.map(Math.abs))).toBeLessThan(1e-9);
        },
      ),
      { seed: 3, numRuns: 60 },
    );
  });

  it('applies a band as its dense twin does, also one wider than its matrix', () => {
    for (const [size, lower, upper] of [
      [9, 1, 1],
      [9, 0, 3],
      [2, 3, 3],
      [1, 1, 1],
    ]) {
      for (const periodic of [false, true]) {
        const band = bandedOperator(size, lower, upper, random(size * (lower + upper + 1)), { periodic });
        expect(
          distance(product(band, random(size)), naiveProduct(toDense(band), random(size), size, size, 1)),
        ).toBeLessThan(1e-14);
      }
    }
    expect([...toDense(bandedOperator(3, 1, 0, Float64Array.of(1, 2, 3, 4, 5, 6), { periodic: true }))]).toEqual([
      2, 0, 1, 3, 4, 0, 0, 5, 6,
    ]);
  });

  it.each([false, true])('solves a band of 200,000 unknowns (periodic: %s)', (periodic) => {
    const terms = [
      { operator: diffusion(200_000, { periodic }), re: -1e-6 },
      { operator: identityOperator(200_000), re: 1, im: 1 },
    ];
    expect(solveError(terms, factorize(terms))).toBeLessThan(1e-10);
  });

  it('does not take rows scaled from 1e-30 to 1e30 for singular', () => {
    const scales = random(100, 8).map((value) => 10 ** (30 * value));
    const band = bandedOperator(
      100,
      1,
      1,
      random(300).map((value, at) => (value + (at % 3 === 1 ? 2 : 0)) * scales[Math.floor(at / 3)]),
    );
    for (const operator of [band, diagonalOperator(scales)]) {
      const terms = [{ operator, re: 1, im: 2 }];
      expect(solveError(terms, factorize(terms))).toBeLessThan(1e-12);
    }
  });

  it('reports singular sums, but solves those that a tiny shift saves', () => {
    for (const size of [4, 40, 4000]) {
      const identity = identityOperator(size);
      expect(() =>
        factorize([
          { operator: identity, re: 1 },
          { operator: identity, re: -1 },
        ]),
      ).toThrow(singular);
      expect(() => factorize([{ operator: diagonalOperator(random(size).fill(0, 2, 3)), re: 1 }])).toThrow(singular);
      for (const operator of [diffusion(size, { neumann: true }), diffusion(size, { periodic: true, velocity: 0.3 })]) {
        expect(() => factorize([{ operator, re: 0.1 }])).toThrow(singular);
        expect(() => factorize([{ operator, re: 0.1, im: 0.7 }])).toThrow(singular);
        const terms = [
          { operator, re: -1 },
          { operator: identity, re: 1e-11 * size ** 2 },
        ];
        expect(solveError(terms, factorize(terms))).toBeLessThan(1e-3);
      }
      expect(() => factorize([{ operator: diffusion(size), re: NaN }])).toThrow(
        expect.objectContaining(failure('not-finite')),
      );
    }
  });

  it("uses an operator's own factors, and shows them a real sum as real", () => {
    const solve = vi.fn();
    const factorSum = vi.fn(() => ({ solve }));
    const [identity, operator] = [identityOperator(50), { ...opaque(identityOperator(50)), factorSum }];
    const [re, im] = [random(50, 1), random(50, 2)];
    factorize([{ operator: sumOperator([identity, operator]), re: 2, im: 0 }]).solve(re, im);
    expect(factorSum.mock.calls).toStrictEqual([
      [
        [
          { operator: identity, re: 2 },
          { operator, re: 2 },
        ],
      ],
    ]);
    expect(solve.mock.calls).toStrictEqual([[re], [im]]);
  });

  it('refuses malformed sums', () => {
    expect(() => factorize([])).toThrow(InputError);
    expect(() => sumOperator([identityOperator(2), identityOperator(3)])).toThrow(/sizes 2 and 3/);
    for (const size of [3, 30])
      expect(() => factorize([{ operator: sparse(size, [[0, size, 1]]), re: 1 }])).toThrow(/outside/);
    expect(() => bandedOperator(3, 1, 1, random(8))).toThrow(InputError);
  });
});

describe('iteration', () => {
  it.each([undefined, 30])('needs few products with a named approximation (im = %s)', (im) => {
    const matrix = variableDiffusion(70);
    let products = 0;
    const operator = {
      ...opaque(matrix),
      apply: (x: Float64Array, out: Float64Array) => (products++, matrix.apply(x, out)),
      approximation: sumOperator([{ operator: kroneckerSum(diffusion(70), diffusion(70)), re: 2 }]),
    };
    const terms = [
      { operator, re: -1 },
      { operator: identityOperator(4900), re: 5, im },
    ];
    expect(solveError(terms, factorize(terms))).toBeLessThan(1e-11);
    const exact = products;
    expect(exact).toBeLessThan(im ? 60 : 32);
    expect(solveError(terms, factorize(terms, { tolerance: 1e-4 }))).toBeLessThan(1e-2);
    expect(products - exact).toBeLessThan(0.8 * exact);
  });

  it('solves a wide sparse matrix that names none', () => {
    const terms = [
      { operator: variableDiffusion(130), re: -1e-3 },
      { operator: identityOperator(16_900), re: 1, im: 1 },
    ];
    expect(solveError(terms, factorize(terms))).toBeLessThan(1e-11);
  });

  it('solves a large operator that has only a product', () => {
    const terms = [
      { operator: opaque(diffusion(5000, { velocity: 4000 })), re: -1e-7 },
      { operator: identityOperator(5000), re: 1, im: 0.5 },
    ];
    expect(solveError(terms, factorize(terms))).toBeLessThan(1e-11);
  });

  /** A cyclic shift, on which GMRES makes no progress until its last step. */
  const shift = (size: number) => ({
    ...opaque(
      bandedOperator(
        size,
        1,
        0,
        new Float64Array(2 * size).map((_, at) => 1 - (at % 2)),
        { periodic: true },
      ),
    ),
    approximation: identityOperator(size),
  });

  it('turns to LU where the iteration fails on a moderate size', () => {
    const unit = new Float64Array(300).fill(1, 0, 1);
    factorize([{ operator: shift(300), re: 1 }]).solve(unit);
    expect(distance(unit, new Float64Array(300).fill(1, 299))).toBe(0);
  });

  it('does not let huge rows hide the error in the others', () => {
    const terms = (side: number) => [
      { operator: kroneckerSum(diffusion(side), diffusion(side)), re: -1 },
      { operator: diagonalOperator(new Float64Array(side * side).fill(1e30, 0, 9)), re: 1 },
    ];
    expect(solveError(terms(20), factorIteratively(terms(20)))).toBeLessThan(1e-12);
    expect(solveError(terms(80), factorIteratively(terms(80)))).toBeLessThan(1e-12);
    // With no list of its entries, an operator of this size has no LU to fall back on.
    const opaque = terms(80).map((term) => ({ ...term, operator: { ...term.operator, toSparse: undefined } }));
    expect(() => solveError(opaque, factorIteratively(opaque))).toThrow(
      expect.objectContaining(failure('no-convergence')),
    );
  });

  it('solves a Kronecker sum beside a diagonal of wide range', () => {
    const reaction = diagonalOperator(new Float64Array(4900).map((_, k) => 200 * (k % 70) * Math.floor(k / 70)));
    const terms = [
      { operator: kroneckerSum(diffusion(70), diffusion(70)), re: -1, im: 0.2 },
      { operator: reaction, re: 1 },
    ];
    expect(solveError(terms, factorize(terms))).toBeLessThan(1e-11);
  });

  it('fails loudly on a large one', () => {
    const solver = factorize([{ operator: shift(6000), re: 1 }]);
    expect(() => solver.solve(new Float64Array(6000).fill(1, 0, 1))).toThrow(
      expect.objectContaining(failure('no-convergence')),
    );
  });
});
