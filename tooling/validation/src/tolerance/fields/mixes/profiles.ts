// Functions of place, each with its derivatives in closed form, as expressions.
import { derivative, type PowerSum } from '../../../power-sum.js';
import { offset, type Units } from '../units.js';

export type Local = 'value' | 'x' | 'y' | 'xx' | 'xy' | 'laplacian';

export type Nonlocal = 'riesz' | 'leftDerivative' | 'rightDerivative' | 'spectralLaplacian';

export interface Profile {
  /** A derivative that is left out is 0. */
  readonly partials: { readonly value: string } & { readonly [partial in Local]?: string };
  /** What a nonlocal operator along x makes of it. The order of `spectralLaplacian` is twice its exponent. */
  nonlocal?(operator: Nonlocal, order: number): string;
  at(x: number, y: number): number;
}

/** The share of the domain from its lower end. A rectangle is a square, with y from the same origin. */
const share = ({ origin, length }: Units, variable = 'x'): string => `(${offset(origin, variable)}/${length})`;

/** cos(alongX · x + alongY · y + phase), in shares of the domain. A nonlocal operator multiplies it by its symbol. */
export function wave(units: Units, alongX: number, alongY: number, phase: number): Profile {
  const [k, l] = [alongX / units.length, alongY / units.length];
  const angle = `${alongX}*${share(units)}${alongY ? ` + ${alongY}*${share(units, 'y')}` : ''}`;
  const scaled = (factor: number, quarterTurns = 0): string =>
    `${factor === 1 ? '' : `${factor}*`}cos(${angle} + ${phase + (quarterTurns * Math.PI) / 2})`;
  return {
    partials: {
      value: scaled(1),
      x: scaled(k, 1),
      y: scaled(l, 1),
      xx: scaled(-k * k),
      xy: scaled(-k * l),
      laplacian: scaled(-k * k - l * l),
    },
    nonlocal: (operator, order) =>
      ({
        riesz: scaled(-(k ** order)),
        leftDerivative: scaled(k ** order, order),
        rightDerivative: scaled(k ** order, -order),
        spectralLaplacian: scaled(Math.hypot(k, l) ** order),
      })[operator],
    at: (x, y) => Math.cos(k * (x - units.origin) + l * (y - units.origin) + phase),
  };
}

/** A tanh, whose middle and width are shares of the domain. */
export function front(units: Units, middle: number, width: number): Profile {
  const k = 1 / (width * units.length);
  const value = `tanh((${share(units)} - ${middle})/${width})`;
  const xx = `${-2 * k * k}*${value}*(1 - ${value}^2)`;
  return {
    partials: { value, x: `${k}*(1 - ${value}^2)`, xx, laplacian: xx },
    at: (x) => Math.tanh(k * (x - units.origin) - middle / width),
  };
}

/** exp(−steepness · (x/length)²), where x is the radius in so many dimensions. */
export function bell({ length }: Units, steepness: number, dimensions: number): Profile {
  const k = steepness / length ** 2;
  const value = `exp(${-k}*x^2)`;
  const curvature = (n: number): string => `(${4 * k * k}*x^2 - ${2 * k * n})*${value}`;
  return {
    partials: { value, x: `${-2 * k}*x*${value}`, xx: curvature(1), laplacian: curvature(dimensions) },
    at: (x) => Math.exp(-k * x * x),
  };
}

/** z^p · (1 − z)^q, multiplied out and scaled to a height of 1. */
function archPowers(p: number, q: number): PowerSum {
  let factor = (p + q) ** (p + q) / (p ** p * q ** q);
  return Array.from({ length: q + 1 }, (_, k) => {
    if (k > 0) factor *= (k - q - 1) / k;
    return [factor, p + k];
  });
}

/** A polynomial that leaves the ends like these whole powers, each at least 2, and is 0 outside. */
export function arch(units: Units, lowerPower: number, upperPower: number): Profile {
  const { origin, length } = units;
  const [fromLower, fromUpper] = [archPowers(lowerPower, upperPower), archPowers(upperPower, lowerPower)];
  const derived = (sum: PowerSum, z: string, order: number): string => {
    const terms = derivative(sum, order).map(([factor, power]) => `${factor / length ** order}*${z}^${power}`);
    return `(${terms.join(' + ')})`;
  };
  const left = (order: number): string => derived(fromLower, share(units), order);
  const right = (order: number): string => derived(fromUpper, `((${origin + length} - x)/${length})`, order);
  return {
    partials: { value: left(0), x: left(1), xx: left(2), laplacian: left(2) },
    nonlocal(operator, order) {
      if (operator === 'riesz') return `${-0.5 / Math.cos((Math.PI * order) / 2)}*(${left(order)} + ${right(order)})`;
      return operator === 'leftDerivative' ? left(order) : right(order);
    },
    at: (x) => fromLower.reduce((sum, [factor, power]) => sum + factor * ((x - origin) / length) ** power, 0),
  };
}
