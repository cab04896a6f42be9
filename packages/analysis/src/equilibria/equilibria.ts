import { InputError, type Interval } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { dependenceOnTime } from '../system/autonomy.js';
import { checkpointOf } from '../system/checkpoint.js';
import { rangesOf, sizesOf } from '../system/extent.js';
import { Linearizer } from '../system/linearizer.js';
import { checkOptions, Subject, type AnalysisModel, type AnalysisOptions } from '../system/subject.js';
import { boxAround, checkWithin, EVERYWHERE, isIn } from './box.js';
import { criticalOrder } from './critical-order.js';
import { settle } from './lines.js';
import { pathOf } from './path.js';
import { checkKernels, RestEquations, symbolAtZero } from './rest.js';
import { searchRoots, type Found } from './search.js';
import { judge } from './verdict.js';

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

/** The search starts from about this many states of the path. */
const GUESSES = 20;
/** Equilibria beyond the default box are listed too, unless they are more than this, as those of a pendulum are. */
const MOST_BEYOND = 4;
/** Values within this share of each other are equal, so that the next unknown decides their order. */
const EQUAL = 1e-9;
const NO_FIELDS = 'For its equilibrium, write it as a pde with no time, and solve that.';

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

/** An equilibrium with its stability, and what must be said of it. */
function examine(
  subject: Subject,
  equations: RestEquations,
  { state, onLine }: Found,
  checkpoint: () => void,
): { equilibrium: Equilibrium; warning?: string } {
  const named = subject.named(state);
  const { matrix, roots, doubt } = judge(equations, state, checkpoint);
  const critical = roots && roots.onAxis !== 0 ? criticalOrder(matrix, equations.sizes) : undefined;
  const equilibrium: Equilibrium = {
    state: named,
    stable: roots?.unstable === 0 && !doubt && !onLine,
    ...(critical !== undefined && { criticalOrder: critical }),
    ...(roots && roots.unstable < Infinity && { unstableRoots: roots.unstable }),
    ...(doubt && { undecided: true }),
    ...(onLine && { onLine: true }),
  };
  if (onLine) {
    const fault = `the equilibria form a line or a surface, as where a total is conserved. It is shown by one point, ${describe(named)}.`;
    const warning = `${fault} A push along it is never undone, so none of them counts as stable, and others may differ in their roots.`;
    return { equilibrium, warning };
  }
  const warning =
    doubt && `the stability of ${describe(named)} is undecided, as ${doubt}. Solve from a start beside it to see.`;
  return { equilibrium, warning };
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
  const stateNames = system.names ?? readout.names;
  const boundsOf = (name: string): Interval => (Object.hasOwn(within, name) ? within[name] : EVERYWHERE);
  const bounds = stateNames.map(boundsOf);
  const { box, sizes } = boxAround(rangesOf(states), bounds);
  const equations = new RestEquations(new Linearizer(system, sizes));

  const isWanted = (state: Float64Array): boolean =>
    subject.read(state).every((value, j) => isIn(value, boundsOf(readout.names[j])));
  const isInBox = (state: Float64Array): boolean => isWanted(state) && state.every((value, j) => isIn(value, box[j]));
  // Of a line of equilibria, the point at which the path comes to rest is the one to show, so that guess comes first.
  const last = states[states.length - 1];
  const along = states.toReversed().filter((_, k) => k % Math.ceil(states.length / GUESSES) === 0);
  const guesses = [settle(equations, last) ?? last, ...along, states[0]];
  const search = searchRoots(equations, { box, bounds, guesses, counts: isInBox, checkpoint });
  const wanted = search.found.filter(({ state }) => isWanted(state));
  const beyond = wanted.filter(({ state }) => !isInBox(state));

  const examined = wanted
    .filter((each) => beyond.length <= MOST_BEYOND || !beyond.includes(each))
    .map((each) => examine(subject, equations, each, checkpoint))
    .sort((a, b) => compare(a.equilibrium, b.equilibrium));
  const listed = examined.map(({ equilibrium }) => equilibrium);
  const warnings = [...cautionsOf(subject), ...examined.flatMap(({ warning }) => warning ?? [])];
  if (beyond.length > MOST_BEYOND) warnings.push('there are more equilibria outside the box. Widen it to list them.');
  if (!search.isSettled) warnings.push('the search was still finding equilibria when it ended. Narrow the box.');
  if (listed.length === 0) warnings.push('the search found no equilibrium. There may still be one: try another box.');
  const course = states.map((state, k) => subject.read(state, times[k]));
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
