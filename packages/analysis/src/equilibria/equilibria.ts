import { evenPoints, InputError, SolveError, type Interval, type Solution } from '@fracsolve/core';
import { allFinite, formatNumber, largestMagnitude, suggest } from '@fracsolve/core/internal';
import { checkpointOf } from '../system/checkpoint.js';
import { rangesOf, sizesOf } from '../system/extent.js';
import { Linearizer } from '../system/linearizer.js';
import { checkOptions, Subject, type AnalysisModel, type AnalysisOptions } from '../system/subject.js';
import { checkKernels, dependenceOnTime, RestEquations, symbolAtZero } from './rest.js';
import { searchRoots, type Found } from './search.js';
import { criticalOrder, judge } from './verdict.js';

type ByName<T> = Readonly<Record<string, T>>;

export interface EquilibriaOptions extends AnalysisOptions {
  /** For an unknown, the range in which to look. The default is several times the size of its path. */
  readonly within?: ByName<Interval>;
}

export interface Equilibrium {
  readonly state: ByName<number>;
  /** True where every small departure dies away. */
  readonly stable: boolean;
  /** For one common order and no delay: it is stable at lower orders, and unstable at higher ones. */
  readonly criticalOrder?: number;
  /** The roots in the right half-plane, where they could be counted. */
  readonly unstableRoots?: number;
  /** True where the linearised equations do not decide. `stable` is then false, and a warning gives the cause. */
  readonly undecided?: true;
  /** True for one point of a line or a surface of equilibria. */
  readonly onLine?: true;
}

export interface Equilibria {
  readonly format: 1;
  /** Rising in the first unknown. */
  readonly equilibria: readonly Equilibrium[];
  /** Where the search looked. It proves nothing about the rest, and may miss an equilibrium within. */
  readonly within: ByName<Interval>;
  readonly warnings: readonly string[];
  readonly stats: { readonly starts: number; readonly seconds: number };
  /** The path from the problem's start as far as it was solved, with a value of each unknown for each time. */
  readonly path: { readonly t: readonly number[]; readonly values: ByName<readonly number[]> };
}

/** The box reaches this many times the size of the path beyond it. */
const MARGIN = 4;
/** The path only sets a scale, so its solve is cut off after these steps. */
const PATH = { steps: 3000, points: 2000, guesses: 20 };
/** A path that grows this many times beyond its size in the first half of its steps is running away, and sets no scale. */
const RUNAWAY = 1e3;
/** Equilibria beyond the default box are listed too, unless they are more than this, as those of a pendulum are. */
const MOST_BEYOND = 4;
/** Values within this share of each other are equal, so that the next unknown decides their order. */
const EQUAL = 1e-9;
const NO_FIELDS = 'For its equilibrium, write it as a pde with no time, and solve that.';

/** The states along the solution, as far as it can be solved quickly and has not run away. */
function pathOf(subject: Subject): { times: number[]; states: Float64Array[] } {
  let solution: Solution | undefined;
  try {
    solution = subject.path({ time: undefined, rtol: undefined, atol: undefined, maxSteps: PATH.steps });
  } catch (error) {
    if (!(error instanceof SolveError) || error.code === 'cancelled') throw error;
    solution = error.solution;
  }
  const { time, initial } = subject.system;
  if (!solution) return { times: [time[0]], states: [initial[0]] };
  const { stepTimes } = solution;
  const perStep = Math.ceil(PATH.points / stepTimes.length);
  const times = stepTimes.flatMap((t, k) => (k ? evenPoints([stepTimes[k - 1], t], perStep + 1).slice(1) : t));
  const states = times.map((t) => solution.at(t));
  const sizes = states.map(largestMagnitude);
  const isGrowing = sizes[sizes.length - 1] > RUNAWAY * Math.max(...sizes.slice(0, sizes.length >> 1));
  const limit = isGrowing || !solution.complete ? RUNAWAY * (sizes[0] || 1) : Infinity;
  const end = states.findIndex((state, k) => k > 0 && (!allFinite(state) || sizes[k] > limit));
  return end < 0 ? { times, states } : { times: times.slice(0, end), states: states.slice(0, end) };
}

function checkWithin(within: ByName<Interval>, names: readonly string[]): void {
  for (const [name, range] of Object.entries(within)) {
    const path = ['within', name];
    if (!names.includes(name)) throw new InputError(`there is no unknown "${name}". ${suggest(name, names)}`, { path });
    if (!Array.isArray(range) || range.length !== 2 || !(range[0] < range[1]))
      throw new InputError('give two numbers, the lower one first. Either may be infinite.', { path });
  }
}

/** A range that is given, with any infinite end at the usual distance from its other end or from 0. */
function rangeFor(usual: Interval, given?: Interval): Interval {
  if (!given) return usual;
  const width = usual[1] - usual[0];
  const [low, high] = given;
  return [
    Number.isFinite(low) ? low : Math.min(usual[0], high - width),
    Number.isFinite(high) ? high : Math.max(usual[1], low + width),
  ];
}

const describe = (state: ByName<number>): string =>
  Object.entries(state)
    .map(([name, value]) => `${name} = ${formatNumber(value)}`)
    .join(', ');

/** What the search leaves open, and what it does not see. */
function cautionsOf(subject: Subject): string[] {
  const { terms, needs = [] } = subject.system;
  const lasting = terms.find(({ derivative }) => derivative.subtractsInitial && symbolAtZero(derivative) > 0);
  return [
    ...(lasting
      ? [
          `the kernel of the ${lasting.derivative.type} derivative never fades, so a solution that starts beside a stable equilibrium stays at a distance.`,
        ]
      : []),
    ...(needs.includes('resets')
      ? ['the resets of events are left out. They may keep a solution from an equilibrium.']
      : []),
  ];
}

function compare({ state: a }: Equilibrium, { state: b }: Equilibrium): number {
  const gaps = Object.keys(a).map((name) =>
    Math.abs(a[name] - b[name]) > EQUAL * Math.abs(a[name]) ? a[name] - b[name] : 0,
  );
  return gaps.find(Boolean) ?? 0;
}

/**
 * The equilibria of a system, and whether each is stable. It counts the roots of the characteristic determinant in the
 * right half-plane, for any orders, kernels and constant delays. The search is from many starts, and may miss one.
 *
 * @throws InputError for a field, and for a system that depends on t.
 */
export function equilibria(model: AnalysisModel, options: EquilibriaOptions): Equilibria {
  const started = performance.now();
  checkOptions(options, ['within']);
  const { within = {} } = options;
  const subject = new Subject(model, options, NO_FIELDS);
  const { system, readout } = subject;
  checkWithin(within, readout.names);
  checkKernels(system);
  const dependence = dependenceOnTime(new Linearizer(system, sizesOf(rangesOf([system.initial[0]]))));
  if (dependence) {
    const remedy = 'Put a parameter in the place of what varies, or ask for the response to it.';
    throw new InputError(`${dependence}, so the system has no fixed equilibria. ${remedy}`, { path: ['equations'] });
  }
  const checkpoint = checkpointOf(options, system.time[0]);
  const { times, states } = pathOf(subject);
  const ranges = rangesOf(states);
  const stateNames = system.names ?? readout.names;
  const given = (name: string): Interval | undefined => (Object.hasOwn(within, name) ? within[name] : undefined);
  const pathSizes = sizesOf(ranges);
  const box = ranges.map(([low, high], j) =>
    rangeFor([low - MARGIN * pathSizes[j], high + MARGIN * pathSizes[j]], given(stateNames[j])),
  );
  const linearizer = new Linearizer(
    system,
    pathSizes.map((size, j) => (given(stateNames[j]) ? sizesOf([box[j]])[0] : size)),
  );

  function reported(state: Float64Array, t = system.time[0]): Float64Array {
    const out = new Float64Array(readout.names.length);
    readout.read(t, state, out);
    return out;
  }
  const isIn = (value: number, range?: Interval): boolean => !range || (value >= range[0] && value <= range[1]);
  const isWanted = (state: Float64Array): boolean =>
    reported(state).every((value, j) => isIn(value, given(readout.names[j])));
  const isInBox = (state: Float64Array): boolean => isWanted(state) && state.every((value, j) => isIn(value, box[j]));
  const guesses = states
    .filter((_, k) => (states.length - 1 - k) % Math.ceil(states.length / PATH.guesses) === 0)
    .reverse();
  const search = searchRoots(new RestEquations(linearizer), box, [...guesses, states[0]], isInBox, checkpoint);
  const wanted = search.found.filter(({ state }) => isWanted(state));
  const beyond = wanted.filter(({ state }) => !isInBox(state));

  const warnings = cautionsOf(subject);
  function examine({ state, onLine }: Found): Equilibrium {
    const named = Object.fromEntries(Array.from(reported(state), (value, j) => [readout.names[j], value + 0]));
    const { matrix, roots, doubt } = judge(linearizer, state, checkpoint);
    if (onLine) {
      const fault = `the equilibria form a line or a surface, as where a total is conserved. It is shown by one point, ${describe(named)}.`;
      warnings.push(
        `${fault} A push along it is never undone, so none of them counts as stable, and others may differ in their roots.`,
      );
    } else if (doubt) {
      warnings.push(
        `the stability of ${describe(named)} is undecided, as ${doubt}. Solve from a start beside it to see.`,
      );
    }
    const critical = roots && roots.onAxis !== 0 ? criticalOrder(matrix, linearizer.sizes) : undefined;
    return {
      state: named,
      stable: roots?.unstable === 0 && !doubt && !onLine,
      ...(critical !== undefined && { criticalOrder: critical }),
      ...(roots && roots.unstable < Infinity && { unstableRoots: roots.unstable }),
      ...(doubt && { undecided: true }),
      ...(onLine && { onLine: true }),
    };
  }
  const listed = wanted
    .filter((each) => beyond.length <= MOST_BEYOND || !beyond.includes(each))
    .map(examine)
    .sort(compare);
  if (beyond.length > MOST_BEYOND) warnings.push('there are more equilibria outside the box. Widen it to list them.');
  if (!search.isSettled) warnings.push('the search was still finding equilibria when it ended. Narrow the box.');
  if (listed.length === 0) warnings.push('the search found no equilibrium. There may still be one: try another box.');
  const course = states.map((state, k) => reported(state, times[k]));
  return {
    format: 1,
    equilibria: listed,
    within: Object.fromEntries(stateNames.flatMap((name, j) => (readout.names.includes(name) ? [[name, box[j]]] : []))),
    warnings,
    stats: { starts: search.starts, seconds: (performance.now() - started) / 1000 },
    path: {
      t: times,
      values: Object.fromEntries(readout.names.map((name, j) => [name, course.map((each) => each[j])])),
    },
  };
}
