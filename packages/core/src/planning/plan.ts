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
import { listWords } from '../common/text.js';
import { findScheme, type AnyScheme } from './options-schema.js';
import { KIND_LABELS, type Registry } from './registry.js';
import { Setting } from './setting.js';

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
  /** The options as they were given. */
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

/** Chooses the schemes for a problem. `options` have passed the schema of the `solver` block. */
export function createPlan(registry: Registry, given: Problem, options: SolverOptions): Plan {
  const [model, problem] = validated(registry, given);
  const { rtol = DEFAULT_RTOL, atol = rtol / 1000 } = options;
  const clash = options.spaceTime && (options.time ? 'time' : options.space && 'space');
  if (clash) {
    const reason = `spaceTime takes the place of both time and space. Remove solver.${clash} or solver.spaceTime.`;
    throw new InputError(reason, { path: ['solver', clash], atKey: true });
  }
  const defaults = options.spaceTime ? undefined : model.defaults(problem);
  const time = planScheme(registry, model, 'time', options.time, defaults?.time);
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
