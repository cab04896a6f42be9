// Equations are ill-posed where ever shorter waves grow ever faster. A wave e^(st + ikx) solves them where the matrix
// Σ K(s) M(k) − J(k) across the fields is singular, so the test counts such rates s, by the turns of the determinant round
// a region of growth. It looks at waves so short that only the highest derivatives matter: those of Cahn–Hilliard decay,
// though longer ones grow.
import {
  dependsOn,
  InputError,
  SolveError,
  type Derivative,
  type Domain,
  type FieldSet,
  type ScalarFunction,
  type SolveContext,
} from '@fracsolve/core';
import { formatNumber, formulasOf, isSteady, largestMagnitude, quantitiesOf } from '@fracsolve/core/internal';
import { describeNode } from '../common/nodes.js';
import { OVERSHOOT } from '../common/overshoot.js';
import type { Equations } from './equations.js';
import type { FieldMesh } from './field-mesh.js';
import { Moment } from './formulas.js';
import { invert, symbolOf, type RowTerm } from './symbols.js';
import { ordersOf } from './system.js';

/** The wave number times the size of the domain, and the factor by which a second wave is shorter still. */
const WAVE = { number: 1e12, shorter: 1e3 };
/** Rates count from this many times 1/span. One that does not grow by `rise` with the shorter wave is bounded. */
const RATE = { least: 1e3, rise: 5 };
/** The logarithm of the largest rate, times the lowest order and times the highest: beyond any root, and short of overflow. */
const LOG_RATE = { ofLowest: 140, ofHighest: 600 };
/** Rates within this angle of the imaginary axis are those of waves that only travel. */
const MARGIN = 0.02;
/** A step along the contour changes the logarithm of the determinant by about this much, so that no turn is missed. */
const STEP = { change: 0.5, longest: 1, shortest: 1e-4 };
/** A field's effect on itself is raised by this share, so that terms which cancel leave no rounding of the wrong sign. */
const ROUNDING = 1e-9;
/** Nearer to a side than this share of the domain, a coefficient such as 1/x could outweigh a higher derivative. */
const INNER = 1e-6;
/** So many places are tried, where the coefficients are most extreme. */
const MOST_NODES = 8;

/** The directions of the waves that are tried. An interval has the first alone. */
const DIRECTIONS = [
  [1, 0],
  [0, 1],
  [1, 1],
  [1, -1],
];
const REMEDY = 'Check the signs of the highest derivatives, or add a term that damps short waves.';

/** The terms under one time derivative or, with none, those of the right-hand side. */
interface Side {
  readonly derivative?: Derivative;
  readonly terms: readonly RowTerm[];
}

function waveAlong(direction: readonly number[], { x }: Domain, factor = 1): number[] {
  return direction.map((share) => (share * factor * WAVE.number) / (x[1] - x[0]));
}

/** The logarithm of the determinant at the rate e^(logModulus + i·angle). */
type LogDeterminant = (logModulus: number, angle: number) => readonly number[];

function logDeterminant(
  sides: readonly Side[],
  size: number,
  node: number,
  [kx, ky]: readonly number[],
): LogDeterminant {
  const matrices = sides.map(({ terms }) => {
    const [re, im] = [0, 0].map(() => new Float64Array(size * size));
    for (const { row, field, actions, coefficients } of terms) {
      const symbol = symbolOf(actions, kx, ky);
      const length = coefficients[node] * symbol.size * (row === field ? 1 + ROUNDING : 1);
      const exactly = (value: number): number => (Number.isInteger(symbol.turns) ? Math.round(value) : value);
      re[row * size + field] += length * exactly(Math.cos((symbol.turns * Math.PI) / 2));
      im[row * size + field] += length * exactly(Math.sin((symbol.turns * Math.PI) / 2));
    }
    return { re, im };
  });
  const [re, im] = [0, 0].map(() => new Float64Array(size * size));
  return (logModulus, angle) => {
    re.fill(0);
    im.fill(0);
    sides.forEach(({ derivative }, k) => {
      const factor = derivative?.symbol(Math.exp(logModulus), Math.abs(angle)) ?? { re: -1, im: 0 };
      const [x, y, matrix] = [factor.re, angle < 0 ? -factor.im : factor.im, matrices[k]];
      for (let at = 0; at < re.length; at++) {
        re[at] += x * matrix.re[at] - y * matrix.im[at];
        im[at] += x * matrix.im[at] + y * matrix.re[at];
      }
    });
    return invert(size, re, im);
  };
}

/** The roots whose rates grow, with the logarithm of their modulus between two bounds. NaN, where that cannot be told. */
function countRoots(at: LogDeterminant, low: number, high: number): number {
  const edge = Math.PI / 2 - MARGIN;
  const corners = [
    [low, -edge],
    [high, -edge],
    [high, edge],
    [low, edge],
    [low, -edge],
  ];
  const wrapped = (turn: number): number => turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
  let turns = 0;
  for (let side = 0; side < 4; side++) {
    const [[x, y], [toX, toY]] = corners.slice(side, side + 2);
    const length = Math.hypot(toX - x, toY - y);
    const along = (distance: number): readonly number[] =>
      at(x + ((toX - x) * distance) / length, y + ((toY - y) * distance) / length);
    for (let [done, here] = [0, along(0)]; done < length;) {
      const near = along(done + STEP.shortest);
      const slope = Math.hypot(near[0] - here[0], wrapped(near[1] - here[1])) / STEP.shortest;
      if (!Number.isFinite(slope)) return NaN;
      done = Math.min(length, done + Math.max(STEP.shortest, Math.min(STEP.longest, STEP.change / slope)));
      const next = along(done);
      turns += wrapped(next[1] - here[1]);
      here = next;
    }
  }
  return Math.round(turns / (2 * Math.PI));
}

/** Whether some rate of growth has no bound as the wave gets shorter. */
function growsWithoutBound(sides: readonly Side[], set: FieldSet, node: number, direction: readonly number[]): boolean {
  const { domain, time, fields } = set;
  const orders = sides.flatMap(({ derivative }) => derivative?.order ?? []);
  const low = Math.log(RATE.least / (time[1] - time[0]));
  const high = low + Math.min(LOG_RATE.ofLowest / Math.min(...orders), LOG_RATE.ofHighest / Math.max(1, ...orders));
  const [first, second] = [1, WAVE.shorter].map((factor) =>
    logDeterminant(sides, fields.length, node, waveAlong(direction, domain, factor)),
  );
  if (!(countRoots(first, low, high) > 0)) return false;
  let [below, above] = [low, high];
  while (above - below > Math.log(2)) {
    const middle = (below + above) / 2;
    if (countRoots(first, middle, high) > 0) below = middle;
    else above = middle;
  }
  return countRoots(second, above + Math.log(RATE.rise), high) > 0;
}

/** The inner nodes at which the coefficient of some derivative is least and largest. */
function extremeNodes({ nodes, count }: FieldMesh, terms: readonly RowTerm[]): number[] {
  const [xs, ys = [true]] = nodes.map(({ places }) => {
    const [lower, upper] = [places[0], places[places.length - 1]];
    return Array.from(places, (place) => Math.min(place - lower, upper - place) > INNER * (upper - lower));
  });
  const inner = Array.from({ length: count }, (_, q) => q).filter(
    (q) => xs[Math.floor(q / ys.length)] && ys[q % ys.length],
  );
  const found = terms
    .filter(({ actions }) => actions.length > 0)
    .sort((a, b) => b.actions.length - a.actions.length)
    .flatMap(({ coefficients: c }) =>
      [1, -1].map((sign) => inner.reduce((a, b) => (sign * c[b] < sign * c[a] ? b : a), inner[0])),
    );
  return [...new Set(found)].filter((node) => node !== undefined).slice(0, MOST_NODES);
}

/** A coefficient that is a little on the wrong side of 0 has been put there by rounding, or by a field that overshoots. */
function withoutSlips(term: RowTerm, share: number): RowTerm {
  const { coefficients } = term;
  const largest = largestMagnitude(coefficients);
  const sign = coefficients.includes(largest) ? 1 : -1;
  return { ...term, coefficients: coefficients.map((c) => (sign * c < 0 && -sign * c < share * largest ? 0 : c)) };
}

/** Whether the coefficient of some derivative in space may change as the solve goes on. In a mere reaction none does. */
function hasMovingDerivatives({ fields }: FieldSet): boolean {
  const quantities = fields.flatMap(formulasOf).flatMap(quantitiesOf);
  const members = fields.flatMap(({ operators }) =>
    operators.flatMap((operator): unknown[] => Object.values(operator)),
  );
  return (
    quantities.some((each) => each.kind === 'action' || (each.kind === 'field' && each.axis)) ||
    members.some((member) => typeof member === 'function' && dependsOn(member as ScalarFunction, 't'))
  );
}

export class PosednessCheck {
  /** The signs of the coefficients that have passed. */
  private readonly passed = new Set<string>();

  private readonly mayChange: boolean;

  constructor(private readonly equations: Equations) {
    this.mayChange =
      !equations.isAffine && !isSteady(equations.mesh.set.time) && hasMovingDerivatives(equations.mesh.set);
  }

  /** Refuses equations that are ill-posed for the initial data. */
  checkStart(): void {
    const { mesh, initial, isAffine } = this.equations;
    const { time } = mesh.set;
    if (isSteady(time) && isAffine) this.checkElliptic();
    if (isSteady(time)) return;
    // The start of an algebraic field is a mere guess, so the fault must be there for other guesses too.
    const orders = ordersOf(this.equations);
    const guessed = mesh.fields.filter((_, k) => orders[k] === 0 && !isAffine);
    const faultAt = (value?: number): string | undefined => {
      const state = initial[0].slice();
      for (const field of value ? guessed : []) field.partOf(state).fill(value as number);
      return this.fault(time[0], state);
    };
    const reason = (guessed.length === 0 || [1, -1].every(faultAt)) && faultAt();
    if (reason) throw new InputError(`The problem is ill-posed: ${reason}`, { path: ['equations'] });
  }

  /** A steady equation on a rectangle is one of waves where its determinant has both signs, as that of u_xx − u_yy has. */
  private checkElliptic(): void {
    const { mesh, initial } = this.equations;
    const { domain, fields } = mesh.set;
    const terms = domain.y ? this.equations.rightTerms(new Moment(0, initial[0])) : [];
    for (const node of extremeNodes(mesh, terms)) {
      const logs = DIRECTIONS.map((direction) =>
        logDeterminant([{ terms }], fields.length, node, waveAlong(direction, domain))(0, 0),
      );
      const highest = Math.max(...logs.map(([modulus]) => modulus)) - Math.log(WAVE.number) / 2;
      const signs = logs.flatMap(([modulus, phase]) =>
        modulus > highest && Math.abs(Math.sin(phase)) < MARGIN ? Math.cos(phase) : [],
      );
      if (signs.every((sign) => sign * signs[0] > 0)) continue;
      const fault = `The steady problem is ill-posed: at ${describeNode(mesh.grid, node)} it is an equation of waves, which takes no conditions all round.`;
      throw new InputError(`${fault} Check the signs of the second derivatives, or make one axis the time.`, {
        path: ['equations'],
      });
    }
  }

  /** For a state that the solve has reached. */
  check(t: number, state: Float64Array): void {
    const reason = this.mayChange && this.fault(t, state);
    if (reason)
      throw new SolveError('unstable', `By t = ${formatNumber(t)} the problem is ill-posed: ${reason}`, { t });
  }

  /** For the state at an output time. A grid that meets the tolerance overshoots by less than the root of that. */
  warnOfOvershoot(t: number, state: Float64Array, { warn, gridTolerance = 0 }: SolveContext): void {
    if (this.mostNegative(new Moment(t, state)).share <= Math.sqrt(gridTolerance)) return;
    warn(
      'A diffusivity is slightly negative in places, and its magnitude stands in for it. Beside a sharp front that is an overshoot of the grid. If the solution itself goes there, the problem is ill-posed: keep the diffusivity above 0.',
    );
  }

  /** Where a diffusivity that the equations have made safe is lowest, and its depth there as a share of its largest. */
  private mostNegative(moment: Moment): { share: number; node: number } {
    const { mesh, formulas } = this.equations;
    let worst = { share: 0, node: 0 };
    for (const formula of mesh.set.fields.flatMap(({ diffusivities = [] }) => diffusivities)) {
      const values = formulas.values(formula, moment);
      const least = values.reduce((a, b) => Math.min(a, b));
      const share = -least / largestMagnitude(values);
      if (share > worst.share) worst = { share, node: values.indexOf(least) };
    }
    return worst;
  }

  private fault(t: number, state: Float64Array): string | undefined {
    const { equations, passed } = this;
    const { mesh, formulas, groups } = equations;
    const moment = new Moment(t, state);
    const negative = this.mostNegative(moment);
    if (negative.share > OVERSHOOT)
      return `at ${describeNode(mesh.grid, negative.node)} a diffusivity is negative. ${REMEDY}`;
    const isLinear = ({ row }: RowTerm): boolean => {
      const { rest } = mesh.set.fields[row];
      return !rest || formulas.isLinear(rest);
    };
    const right = equations.rightTerms(moment).map((term) => withoutSlips(term, isLinear(term) ? ROUNDING : OVERSHOOT));
    const sides: Side[] = [
      { terms: right },
      ...groups.map((group) => ({ ...group, terms: equations.leftTerms(group, moment) })),
    ];
    const terms = sides.flatMap((side) => side.terms);
    const signs = terms
      .filter(({ actions }) => actions.length > 0)
      .map(({ coefficients }) => [coefficients.some((c) => c < 0), coefficients.some((c) => c > 0)]);
    if (groups.length === 0 || passed.has(String(signs))) return undefined;
    const directions = DIRECTIONS.slice(0, mesh.set.domain.y ? undefined : 1);
    const node = extremeNodes(mesh, terms).find((each) =>
      directions.some((direction) => growsWithoutBound(sides, mesh.set, each, direction)),
    );
    if (node === undefined) return void passed.add(String(signs));
    return `at ${describeNode(mesh.grid, node)} ever shorter waves grow ever faster, as in backward diffusion. ${REMEDY}`;
  }
}
