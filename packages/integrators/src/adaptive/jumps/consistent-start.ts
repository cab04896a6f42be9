import { blocksOf, InputError, notFiniteError, type SolveContext, type System } from '@fracsolve/core';
import { allFinite, formatNumber } from '@fracsolve/core/internal';
import { blockAt, namesAt } from '../../common/blocks.js';
import { forEachNonzero } from '../../common/entries.js';
import { largestInBlock } from '../../common/fields.js';
import type { PastReader } from '../delays/past-reader.js';
import { scatter } from '../newton/rounding.js';
import { Instant, type Moment } from './instant.js';

/** Where the user's guess leads nowhere, the algebraic unknowns are moved from it by these multiples of its size, or of 1. */
const OTHER_GUESSES = [0.1, -0.1, 1, -1, 10, -10, 300, -300];
/** Values that agree to this share are the same. It is wide, as a multiple root is found to a few digits only. */
const SAME = 1e-4;
/** An initial value that moves by less than this share was consistent but for the digits that the user typed. */
const TYPED = 1e-9;

/** A value that was computed from the initial values is off by up to this share. */
const ROUNDING = 16 * Number.EPSILON;

/** The equations that hold no derivative of an unknown. */
function constraintsOf({ size, terms }: System): number[] {
  const hasDerivative = new Uint8Array(size);
  for (const { mass } of terms) forEachNonzero(mass, (row) => (hasDerivative[row] = 1));
  return [...hasDerivative.keys()].filter((row) => !hasDerivative[row]);
}

/** Finds the values of the algebraic unknowns at the start. */
class Start {
  private readonly algebraic: number[];
  private readonly constraints: number[];

  constructor(
    private readonly system: System,
    private readonly instant: Instant,
  ) {
    this.algebraic = [...instant.algebraic.keys()].filter((i) => instant.algebraic[i]);
    this.constraints = constraintsOf(system);
  }

  find(): Float64Array {
    const { system, instant } = this;
    const [given, ...others] = [0, ...OTHER_GUESSES].map((shift) => this.moment(shift));
    this.checkIndex([given, ...others]);
    const solve = (moment: Moment): Float64Array | undefined =>
      instant.limit(moment)?.change.map((change, i) => moment.before[i] + change);
    const own = solve(given);
    if (own) return own;
    const [first, ...rest] = others.map(solve).filter((state) => state !== undefined);
    if (!first) this.refuseUnsolved(given);
    for (const state of rest) {
      const i = state.findIndex(
        (value, k) => Math.abs(value - first[k]) > SAME * Math.max(Math.abs(value), Math.abs(first[k]), SAME),
      );
      if (i < 0) continue;
      const { name, auxiliary } = blockAt(system, i);
      const remedy = auxiliary
        ? `Name it, as in w = ${name}, and give w a guess under initial.`
        : 'Give a guess near the one that you mean under initial.';
      this.refuse(`${name} may start at ${formatNumber(first[i])} or at ${formatNumber(state[i])}. ${remedy}`);
    }
    return first;
  }

  private moment(shift: number): Moment {
    const { time, initial, size } = this.system;
    const [before, pattern] = [initial[0].slice(), scatter(size)];
    for (const i of this.algebraic) before[i] += shift * Math.abs(pattern[i]) * Math.max(1, Math.abs(before[i]));
    return { t: time[0], before, doubt: before.map((value) => ROUNDING * Math.abs(value)), isRigid: true };
  }

  /** A constraint of index 1 fixes its unknowns as it stands. One of higher index does so only once it is differentiated. */
  private checkIndex(moments: readonly Moment[]): void {
    const { system, instant } = this;
    const written = new Set(this.constraints.filter((row) => !blockAt(system, row).auxiliary));
    const pattern = scatter(system.size).map((value, row) => (written.has(row) ? value : 0));
    let sensitive: number[] | undefined;
    for (const moment of moments) {
      sensitive = instant.sensitiveTo(moment, pattern)?.filter((i) => !blockAt(system, i).auxiliary) ?? sensitive;
      if (sensitive?.length === 0) return;
    }
    if (sensitive) {
      const algebraic = sensitive.filter((i) => instant.algebraic[i]);
      const names = namesAt(system, algebraic.length > 0 ? algebraic : sensitive);
      const fault = `the constraint is of higher index: it fixes ${names} only through its own derivative.`;
      this.refuse(`${fault} Differentiate it by hand, until it holds ${names} itself.`);
    }
    if (instant.limit(moments[0])) return;
    this.checkFinite(moments);
    const what = this.algebraic.length ? namesAt(system, this.algebraic) : 'the unknowns';
    this.refuse(
      `the equations do not determine ${what} at the start. Look for one that repeats another, or for a factor that is 0 there.`,
    );
  }

  private checkFinite(moments: readonly Moment[]): void {
    const { system } = this;
    const values = new Float64Array(system.size);
    function isFinite({ t, before }: Moment): boolean {
      system.rhs(t, before, values);
      return allFinite(values);
    }
    if (!moments.some(isFinite)) throw notFiniteError(system, moments[0].t, moments[0].before);
  }

  private refuseUnsolved({ t }: Moment): never {
    const fault = `no solution of the constraint was found for ${namesAt(this.system, this.algebraic)} at t = ${formatNumber(t)}.`;
    return this.refuse(
      `${fault} Check that it has one for these initial values, and give a guess near it under initial.`,
    );
  }

  private refuse(reason: string): never {
    const { system, constraints } = this;
    const row = constraints.find((each) => !blockAt(system, each).auxiliary) ?? constraints[0] ?? 0;
    throw new InputError(reason, { path: system.pathOf?.(row) });
  }
}

/**
 * An expression under a derivative starts at what the typed values give. If one of them was a guess that had to move, and
 * the expression has kept its value, then another has moved to make up for it, and that one was no guess.
 */
function checkOperands(
  { system, jacobian, algebraic }: Instant,
  state: Float64Array,
  hasMoved: (i: number) => boolean,
): void {
  const rows = constraintsOf(system).filter((row) => blockAt(system, row).auxiliary && !algebraic[row]);
  const columns = new Map(rows.map((row) => [row, new Set<number>()]));
  for (const part of rows.length ? jacobian(system.time[0], state) : [])
    forEachNonzero(part, (row, column) => columns.get(row)?.add(column));
  for (const [row, used] of columns) {
    const moved = [...used].filter(hasMoved);
    if (moved.length === 0 || moved.some((i) => blockAt(system, i).auxiliary)) continue;
    const fault = `the initial values of ${namesAt(system, moved)} stand under a derivative, and do not meet the constraints.`;
    throw new InputError(`${fault} Give values that do, in the place of a guess.`, { path: system.pathOf?.(row) });
  }
}

/** Initial values that meet the constraints. The memory sees nothing of their change. */
export function consistentStart(given: System, context: SolveContext, past?: PastReader): Float64Array {
  const before = given.before ? { ...given, ...given.before, affine: false } : given;
  const system = past?.whileStarting(before) ?? before;
  const instant = new Instant(system, context);
  const state = new Start(system, instant).find();
  const [typed] = system.initial;
  const blocks = blocksOf(system);
  const sizes = new Float64Array(system.size);
  for (const block of blocks) sizes.fill(largestInBlock(typed, block, system.size), ...block.range);
  const hasMoved = (i: number): boolean => Math.abs(state[i] - typed[i]) > TYPED * sizes[i];
  checkOperands(instant, state, hasMoved);
  for (const { name, range, auxiliary, algebraic } of blocks) {
    const i = range[0] + state.subarray(...range).findIndex((_, k) => hasMoved(range[0] + k));
    if (algebraic || auxiliary || i < range[0]) continue;
    context.warn(
      `${name} starts at ${formatNumber(state[i])}, not at ${formatNumber(typed[i])}, since a constraint asks for that. Give initial values that meet it.`,
    );
  }
  return state;
}
