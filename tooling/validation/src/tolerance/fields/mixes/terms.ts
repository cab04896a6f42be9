// The terms of an equation, each as a file states it and as it comes out for the manufactured fields.
import { rounded, type Random } from '../../random.js';
import type { Units } from '../units.js';
import type { Field } from './field.js';
import type { Nonlocal } from './profiles.js';

export interface Term {
  readonly written: string;
  readonly exact: string;
}

/** What the terms of one equation are drawn from. */
export interface Context {
  readonly random: Random;
  readonly units: Units;
  /** The equation's own field. */
  readonly u: Field;
  /** The field's diffusivity as a pure number. */
  readonly diffusivity: number;
  readonly isRectangle: boolean;
}

/**
 * A term whose coefficient is a pure number, carried into the units of the equation. `spaceOrder` counts the term's
 * derivatives in space, and `per` is its size over that of the equation's field.
 */
function term({ units, u }: Context, pure: number, spaceOrder: number, written: string, exact: string, per = 1): Term {
  const factor = rounded((pure * units.length ** spaceOrder) / units.duration ** u.order / per);
  return { written: `${factor}*${written}`, exact: `${factor}*${exact}` };
}

/**
 * The strength of a term that may feed an error, of either sign. With no time derivative it is bounded by the damping
 * and the diffusion, so that the solution is unique. With one, an error grows by a small factor within the span.
 */
const strength = ({ random, u }: Context): number =>
  random.pick([1, -1]) * random.between(0.2, 1) * (u.order ? 1 : 0.3);

const timeOperator = (order: number, name: string): string =>
  Number.isInteger(order) ? `${name}_${'t'.repeat(order)}` : `D[${order}] ${name}`;

/** ∇a · ∇b */
const dot = ({ isRectangle }: Context, a: Field, b: Field): string =>
  `(${a.local('x')}*${b.local('x')}${isRectangle ? ` + ${a.local('y')}*${b.local('y')}` : ''})`;

export const leadingDerivative = ({ u }: Context): Term => ({
  written: timeOperator(u.order, u.name),
  exact: u.inTime(u.order),
});

/** Friction: a time derivative of lower order, moved to the right side. */
export function lowerDerivative(context: Context): Term {
  const { random, units, u } = context;
  const order = u.order > 1 ? random.order(0.2, u.order) : random.between(0.05, u.order);
  const pure = -random.decades(0.1, 3) * units.duration ** order;
  return term(context, pure, 0, timeOperator(order, u.name), u.inTime(order));
}

/** The time derivative of the Laplacian, as in a viscoelastic body. */
export function viscosity(context: Context): Term {
  const { random, units, u, diffusivity } = context;
  const order = random.pick([Math.min(u.order, 1), random.between(0.1, Math.min(u.order, 1))]);
  const pure = diffusivity * random.decades(0.03, 1) * units.duration ** order;
  return term(context, pure, 2, `D[${order}](laplacian(${u.name}))`, u.inTime(order, 'laplacian'));
}

/** With a coefficient that is constant, known, or a function of the field `v`, in divergence form or not. */
export function diffusion(context: Context, v: Field): Term {
  const { random, units, u, diffusivity } = context;
  // One whole period, so that the coefficient is smooth on a ring too.
  const [laplacian, k] = [u.local('laplacian'), (2 * Math.PI) / units.length];

  const known = `(1 + 0.5*cos(${k}*x))`;
  const [ofField, ofTruth] = [v.name, v.local()].map((value) => `(1 + (${value}/${v.size})^2)`);
  const [written, exact] = random.pick([
    [`laplacian(${u.name})`, laplacian],
    [`${known}*laplacian(${u.name})`, `${known}*${laplacian}`],
    [`div(${known}*grad(${u.name}))`, `(${known}*${laplacian} - ${k / 2}*sin(${k}*x)*${u.local('x')})`],
    [`${ofField}*laplacian(${u.name})`, `${ofTruth}*${laplacian}`],
    [
      `div(${ofField}*grad(${u.name}))`,
      `(${ofTruth}*${laplacian} + ${2 / v.size ** 2}*${v.local()}*${dot(context, v, u)})`,
    ],
  ]);
  return term(context, diffusivity, 2, written, exact);
}

/** A nonlocal operator, with the sign under which it spreads the field. */
export function jumps(context: Context, operator: Nonlocal, order: number): Term {
  const { u, diffusivity } = context;
  const [sign, argument] = operator === 'spectralLaplacian' ? [-1, order / 2] : [1, order];
  return term(context, sign * diffusivity, order, `${operator}(${u.name}, ${argument})`, u.nonlocal(operator, order));
}

/** It is weaker than the diffusion, so the equation stays elliptic in space. */
export function mixedDerivative(context: Context): Term {
  const { u, diffusivity } = context;
  return term(context, 0.8 * diffusivity * strength(context), 2, `${u.name}_xy`, u.local('xy'));
}

/** Advection, Burgers' term in both forms, or the square of the gradient. */
export function transport(context: Context): Term {
  const { random, u, diffusivity } = context;
  const [name, value, slope] = [u.name, u.local(), u.local('x')];
  // Tied to the diffusion, since a wave grows at the rate of its velocity over the root of its diffusivity.
  const velocity = strength(context) * Math.sqrt(diffusivity);
  return random.pick([
    term(context, 3 * velocity, 1, `${name}_x`, slope),
    term(context, velocity, 1, `${name}*${name}_x`, `${value}*${slope}`, u.size),
    term(context, velocity, 1, `dx(${name}^2/2)`, `${value}*${slope}`, u.size),
    term(context, strength(context) * diffusivity, 2, `${name}_x^2`, `${slope}^2`, u.size),
  ]);
}

/** Derivatives of another field: cross-diffusion, taxis, a drift, or heating by its gradient. */
export function crossTerm(context: Context, v: Field): Term {
  const { random, u, diffusivity } = context;
  const [pure, per] = [strength(context) * diffusivity, v.size / u.size];
  const taxis = `(${u.local()}*${v.local('laplacian')} + ${dot(context, u, v)})`;
  return random.pick([
    term(context, pure, 2, `laplacian(${v.name})`, v.local('laplacian'), per),
    term(context, pure / 4, 2, `div(${u.name}*grad(${v.name}))`, taxis, v.size),
    term(context, pure, 1, `${v.name}_x`, v.local('x'), per),
    term(context, pure, 2, `${v.name}_x^2`, `${v.local('x')}^2`, per * v.size),
  ]);
}

/** A function of the values of the field and of `v`, which may be the field itself. */
export function reaction(context: Context, v: Field): Term {
  const { random, u } = context;
  const law = random.pick<(a: string, b: string) => string>([
    (_a, b) => b,
    (a, b) => `${a}*${b}`,
    (_a, b) => `sin(2*${b})`,
    (a, b) => `${b}/(1 + ${a}^2)`,
  ]);
  const [written, exact] = [
    [u.name, v.name],
    [u.local(), v.local()],
  ].map(([a, b]) => law(`(${a}/${u.size})`, `(${b}/${v.size})`));
  return term(context, strength(context), 0, written, exact, 1 / u.size);
}

/** A linear or a cubic loss, strong enough to fix a field that has no time derivative. */
export function damping(context: Context): Term {
  const { random, u } = context;
  const law = random.pick([(a: string) => a, (a: string) => `(${a} + ${a}^3/${u.size}^2)`]);
  return term(context, -random.decades(2, 30), 0, law(u.name), law(u.local()));
}

export function delay(context: Context, v: Field): Term {
  const { random, units, u } = context;
  const lag = rounded(random.between(0.2, 0.7) * units.duration);
  return term(context, strength(context), 0, `${v.name}(t - ${lag})`, v.delayed(lag), v.size / u.size);
}
