// An interval of uniform layers. In each, the Laplace transform of the field is a constant and two exponentials.
import { factorDense, type Complex, type Interval } from 'fracsolve';
import { exp, modulus, over, plus, power, real, scaled, times } from '../../reference/complex.js';
import type { Reference, Transform } from '../known-field.js';
import type { Piecewise } from '../piecewise.js';
import type { Side } from '../sides.js';
import { invertAll } from './bromwich.js';

export interface PointMass {
  readonly point: number;
  readonly mass: number;
}

/** symbol(s) · (û − initial/s) = stiffening(s) · (diffusion · û′)′ − velocity · û′ − decay · û + source/s. */
export interface Layers {
  readonly interval: Interval;
  readonly symbol: Transform;
  readonly diffusion: Piecewise;
  /** For a flux with a memory of its own. */
  readonly stiffening?: Transform;
  readonly velocity?: number;
  readonly decay?: Piecewise;
  readonly source?: Piecewise;
  readonly initial?: Piecewise;
  readonly pointMass?: PointMass;
  readonly left: Side;
  readonly right: Side;
  /** The highest frequency in time that matters, where a side oscillates or a sharp front passes. */
  readonly frequency?: (t: number) => number;
}

/** e^(rate · (x − anchor)). The anchor is the face at which it is largest, so that it cannot overflow. */
interface Exponential {
  readonly rate: Complex;
  readonly anchor: number;
}

interface Layer {
  readonly conduction: Complex;
  readonly constant: Complex;
  readonly exponentials: readonly [Exponential, Exponential];
}

/** A term of a condition: a combination of the value and the slope in one layer. */
interface Term {
  readonly layer: number;
  readonly value: number;
  readonly slope: Complex;
}

interface Condition {
  readonly x: number;
  readonly terms: readonly Term[];
  readonly equals: Complex;
}

const valueAt = ({ rate, anchor }: Exponential, x: number): Complex => exp(scaled(rate, x - anchor));

/** The places between the ends at which anything jumps, rising. */
export function innerFaces({ interval: [a, b], diffusion, decay, source, initial, pointMass }: Layers): number[] {
  const faces = [diffusion, decay, source, initial].flatMap((each) => each?.faces ?? []);
  if (pointMass) faces.push(pointMass.point);
  return [...new Set(faces)].filter((x) => a < x && x < b).sort((p, q) => p - q);
}

function layerBetween(from: number, to: number, problem: Layers, s: Complex): Layer {
  const { velocity = 0, stiffening = () => real(1) } = problem;
  const inside = (piecewise?: Piecewise): number => piecewise?.at((from + to) / 2) ?? 0;
  const storage = problem.symbol(s);
  const conduction = scaled(stiffening(s), inside(problem.diffusion));
  const loss = plus(storage, real(inside(problem.decay)));
  // The roots of conduction · r² − velocity · r − loss, in the form that does not cancel.
  const sum = plus(real(Math.abs(velocity)), power(plus(real(velocity ** 2), scaled(times(conduction, loss), 4)), 0.5));
  const [steep, gentle] = [over(scaled(sum, 0.5), conduction), over(scaled(loss, 2), sum)];
  const [rising, falling] = velocity >= 0 ? [steep, gentle] : [gentle, steep];
  return {
    conduction,
    constant: over(plus(scaled(storage, inside(problem.initial)), real(inside(problem.source))), times(s, loss)),
    exponentials: [
      { rate: scaled(falling, -1), anchor: from },
      { rate: rising, anchor: to },
    ],
  };
}

/** The two sides, and at each face between layers the continuity of the value and the balance of the fluxes. */
function conditions(problem: Layers, faces: readonly number[], layers: readonly Layer[], s: Complex): Condition[] {
  const { interval, left, right, pointMass, symbol } = problem;
  const side = ({ valueWeight, gradientWeight, data }: Side, x: number, layer: number): Condition => ({
    x,
    terms: [{ layer, value: valueWeight, slope: real(gradientWeight) }],
    equals: data(s),
  });
  const joints = faces.flatMap((x, k): Condition[] => {
    const across = (term: (sign: number, layer: Layer) => Omit<Term, 'layer'>): Term[] => [
      { layer: k, ...term(1, layers[k]) },
      { layer: k + 1, ...term(-1, layers[k + 1]) },
    ];
    const released = scaled(over(symbol(s), s), x === pointMass?.point ? pointMass.mass : 0);
    return [
      { x, terms: across((sign) => ({ value: sign, slope: real(0) })), equals: real(0) },
      { x, terms: across((sign, { conduction }) => ({ value: 0, slope: scaled(conduction, sign) })), equals: released },
    ];
  });
  return [side(left, interval[0], 0), ...joints, side(right, interval[1], faces.length)];
}

/** The factors of the exponentials, two for each layer, with which the conditions hold. */
function amplitudes(layers: readonly Layer[], wanted: readonly Condition[]): Complex[] {
  const size = wanted.length;
  const rows = wanted.map(({ x, terms, equals }) => {
    const row = new Array<Complex>(size).fill(real(0));
    let rest = equals;
    for (const { layer, value, slope } of terms) {
      rest = plus(rest, scaled(layers[layer].constant, -value));
      layers[layer].exponentials.forEach((each, k) => {
        row[2 * layer + k] = times(plus(real(value), times(slope, each.rate)), valueAt(each, x));
      });
    }
    // Values and fluxes have different units, which would mislead the pivoting.
    const unit = 1 / Math.max(...row.map(modulus));
    return { row: row.map((entry) => scaled(entry, unit)), rest: scaled(rest, unit) };
  });
  const parts = (values: readonly Complex[]): [Float64Array, Float64Array] => [
    new Float64Array(values.map(({ re }) => re)),
    new Float64Array(values.map(({ im }) => im)),
  ];
  const [re, im] = parts(rows.map(({ rest }) => rest));
  factorDense(size, ...parts(rows.flatMap(({ row }) => row))).solve(re, im);
  return rows.map((_, k) => ({ re: re[k], im: im[k] }));
}

/** The Laplace transform of the field at the places. */
export function layersTransform(problem: Layers, xs: readonly number[]): (s: Complex) => Complex[] {
  const faces = innerFaces(problem);
  const edges = [problem.interval[0], ...faces, problem.interval[1]];
  const homes = xs.map((x) => faces.filter((face) => face < x).length);
  return (s) => {
    const layers = edges.slice(1).map((to, k) => layerBetween(edges[k], to, problem, s));
    const factors = amplitudes(layers, conditions(problem, faces, layers, s));
    return homes.map((home, i) => {
      const { constant, exponentials } = layers[home];
      return exponentials.reduce(
        (sum, each, k) => plus(sum, times(factors[2 * home + k], valueAt(each, xs[i]))),
        constant,
      );
    });
  };
}

export function layersReference(problem: Layers): Reference {
  return (t, { x }, resolution) =>
    invertAll(layersTransform(problem, x), t, resolution, t * (problem.frequency?.(t) ?? 0));
}
