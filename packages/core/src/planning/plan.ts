import type { SolverOptions } from '../contracts/options.js';
import type {
  Model,
  SchemeChoice,
  SchemeKind,
  SpaceScheme,
  SpaceTimeScheme,
  TimeScheme,
} from '../contracts/plugins.js';
import type { Problem } from '../contracts/problem.js';
import { InputError } from '../common/errors.js';
import { isRecord } from '../schema/schema.js';
import { listWords, suggest } from '../common/text.js';
import { findScheme, type AnyScheme } from './options-schema.js';
import { KIND_LABELS, type Registry } from './registry.js';
import { Setting } from './setting.js';
import { suitedTimeScheme } from './suited-time.js';

export interface PlannedScheme<Scheme extends AnyScheme = AnyScheme> {
  readonly scheme: Scheme;
  /** The parsed options, with every default filled in. */
  readonly options: Readonly<Record<string, unknown>>;
  /** The steps, cells, points or degree, where the scheme has such a count. */
  readonly resolution?: number;
}

/** The model, the tolerances and the schemes that a solve will use. */
export interface Plan {
  readonly problem: Problem;
  readonly model: Model;
  readonly rtol: number;
  readonly atol: number;
  readonly time?: PlannedScheme<TimeScheme>;
  readonly space?: PlannedScheme<SpaceScheme>;
  readonly spaceTime?: PlannedScheme<SpaceTimeScheme>;
  /** True when the driver will refine the grid to the tolerance. `space` is then the first that it tries. */
  readonly choosesGrid?: boolean;
  /** The options as they were given, with the name of the default scheme where they left it out. */
  readonly options: SolverOptions;
  /** The options with the named schemes (by default, all) one level finer. Nothing, when none of them can be refined. */
  refined(kinds?: readonly SchemeKind[]): SolverOptions | undefined;
  /** The options with another `rtol`. An `atol` that was given changes in proportion, and a default stays a default. */
  withTolerance(rtol: number): SolverOptions;
}

export const SCHEME_KINDS: readonly SchemeKind[] = ['time', 'space', 'spaceTime'];

const DEFAULT_RTOL = 1e-6;

/** The registered schemes of a kind whose family the model accepts. */
export function acceptedSchemes(registry: Registry, model: Model, kind: SchemeKind): AnyScheme[] {
  return registry.list(kind).filter((scheme) => model.accepts[kind]?.includes(scheme.family));
}

function planScheme<Kind extends SchemeKind>(
  registry: Registry,
  model: Model,
  kind: Kind,
  given: unknown,
  fallback?: SchemeChoice,
): Plan[Kind] {
  if (!given && !fallback) return undefined;
  const { scheme: name, ...rest } = (given ?? fallback) as SchemeChoice;
  const scheme = findScheme(registry, kind, name);
  const path = ['solver', kind];
  if (!model.accepts[kind]?.includes(scheme.family)) {
    const names = acceptedSchemes(registry, model, kind).map((each) => each.name);
    const inSpace = acceptedSchemes(registry, model, 'space').map((each) => each.name);
    const instead = inSpace.length ? ` For solver.space it takes ${listWords(inSpace)}.` : '';
    const remedy = names.length
      ? `Use ${listWords(names)}.`
      : `It takes no ${KIND_LABELS[kind]}: remove solver.${kind}.${instead}`;
    const reason = `the model ${model.name} does not accept ${scheme.name}, a scheme of the ${scheme.family} family.`;
    throw new InputError(`${reason} ${remedy}`, { path: [...path, 'scheme'] });
  }
  const { scheme: fallbackName, ...defaults } = fallback ?? {};
  const options = scheme.options.parse(fallbackName === scheme.name ? { ...defaults, ...rest } : rest, path);
  return { scheme, options, resolution: scheme.resolution?.(options) } as Plan[Kind];
}

/** The space scheme of a solve that names none, or the options that fill in where it names the same. */
function defaultSpace(
  registry: Registry,
  setup: Pick<Plan, 'model' | 'problem' | 'rtol' | 'atol'>,
  { space, autoGrid }: ReturnType<Model['defaults']>,
  mayChoose: boolean,
): SchemeChoice | undefined {
  if (!space || !autoGrid) return space;
  const { model, problem } = setup;
  const chooser = mayChoose && (acceptedSchemes(registry, model, 'space') as SpaceScheme[]).find((s) => s.choosesGrid);
  if (chooser && chooser.name !== space.scheme) return { scheme: chooser.name };
  const scheme = registry.list('space').find(({ name }) => name === space.scheme);
  if (!scheme?.suggest) return space;
  const setting = new Setting(registry, setup);
  const formulation = model.formulate(problem, setting);
  return 'equation' in formulation ? scheme.suggest(formulation.equation, setting) : space;
}

/** A problem that is not frozen was written or changed by hand, so its model has yet to validate it. */
function validated(registry: Registry, problem: Problem): [Model, Problem] {
  if (!isRecord(problem) || typeof problem.model !== 'string') {
    throw new InputError('This is not a problem. Make one with a model, as in ode({ order, rhs, initial, time }).');
  }
  const { model: name, ...keys } = problem;
  const model = registry.get('model', name, ['model']);
  return [model, Object.isFrozen(problem) ? problem : model.schema.parse(keys)];
}

/** The kinds of scheme that a model has a default for. */
const DEFAULT_KINDS = ['time', 'space'] as const;

/** Options that name no scheme, with the name of the one that the plan has without them. */
function forDefault(registry: Registry, plan: Plan, kind: SchemeKind, given: object): SchemeChoice {
  const path = ['solver', kind];
  const accepted = acceptedSchemes(registry, plan.model, kind);
  const scheme = plan[kind]?.scheme;
  if (!scheme) {
    const remedy = accepted.length
      ? `Add scheme: ${listWords(accepted.map(({ name }) => name))}.`
      : `Remove solver.${kind}.`;
    throw new InputError(`the model ${plan.model.name} has no ${KIND_LABELS[kind]} for these options. ${remedy}`, {
      path,
    });
  }
  const has = ({ options: { keys } }: AnyScheme, key: string): boolean => Object.hasOwn(keys ?? {}, key);
  const [stranger] = Object.entries(given).find(([key, value]) => value !== undefined && !has(scheme, key)) ?? [];
  if (stranger === undefined || !scheme.options.keys) return { ...given, scheme: scheme.name };
  const takers = accepted.filter((each) => has(each, stranger)).map(({ name }) => name);
  const remedy = takers.length
    ? `Name one that has it as solver.${kind}.scheme: ${listWords(takers)}.`
    : suggest(stranger, ['scheme', ...Object.keys(scheme.options.keys)]);
  const reason = `the default ${KIND_LABELS[kind]}, ${scheme.name}, has no option "${stranger}". ${remedy}`;
  throw new InputError(reason, { path: [...path, stranger], atKey: true });
}

/** Chooses the schemes for a problem. `options` have passed the schema of the `solver` block. */
export function createPlan(registry: Registry, given: Problem, options: SolverOptions): Plan {
  const [model, problem] = validated(registry, given);
  const { rtol = DEFAULT_RTOL, atol = rtol / 1000 } = options;
  const clash = options.spaceTime && (options.time ? 'time' : options.space && 'space');
  if (clash) {
    const reason = `spaceTime takes the place of both time and space. Remove solver.${clash} or solver.spaceTime.`;
    throw new InputError(reason, { path: ['solver', clash], atKey: true });
  }
  // Time comes first, as the default in space depends on it.
  const unnamed = DEFAULT_KINDS.filter((kind) => options[kind] && !(options[kind] as SchemeChoice).scheme);
  if (unnamed.length) {
    const [kind] = unnamed;
    const without = createPlan(registry, problem, {
      ...options,
      ...Object.fromEntries(unnamed.map((each) => [each, undefined])),
    });
    const named = forDefault(registry, without, kind, options[kind] as object);
    return createPlan(registry, problem, { ...options, [kind]: named });
  }
  const defaults = options.spaceTime ? undefined : model.defaults(problem);
  const suited =
    defaults?.autoTime && !options.time ? suitedTimeScheme(registry, { model, problem, rtol, atol }) : undefined;
  const time = planScheme(registry, model, 'time', options.time, suited ?? defaults?.time);
  const mayChoose = !options.space && !options.extrapolate && time?.scheme.family === 'adaptive';
  const named = options.space && findScheme(registry, 'space', (options.space as SchemeChoice).scheme);
  // Each grid that the driver tries is planned anew, and has no use for another scheme's guess.
  const needsDefault = defaults && !((named as SpaceScheme)?.choosesGrid && named?.name !== defaults.space?.scheme);
  const fallback = needsDefault
    ? defaultSpace(registry, { model, problem, rtol, atol }, defaults, mayChoose)
    : undefined;
  const space = planScheme(registry, model, 'space', options.space, fallback);
  const choosesGrid =
    space?.scheme.choosesGrid && (space.resolution === undefined || (mayChoose && defaults?.autoGrid));
  const schemes = { space, time, spaceTime: planScheme(registry, model, 'spaceTime', options.spaceTime) };
  function refined(kinds = SCHEME_KINDS): SolverOptions | undefined {
    const finer = kinds.flatMap((kind) => {
      const { scheme, options: own } = schemes[kind] ?? {};
      return scheme?.refine ? [[kind, { scheme, ...(scheme.refine(own) as object) }]] : [];
    });
    return finer.length ? { ...options, ...Object.fromEntries(finer) } : undefined;
  }
  function withTolerance(other: number): SolverOptions {
    return { ...options, rtol: other, ...(options.atol !== undefined && { atol: (atol / rtol) * other }) };
  }
  return { problem, model, rtol, atol, ...schemes, choosesGrid, options, refined, withTolerance };
}
