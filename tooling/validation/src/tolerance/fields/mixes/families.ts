// Problems of the model `pde`: random mixes of its operators, with manufactured solutions.
import type { Random } from '../../random.js';
import { closedForm, type Families, type Family } from '../known-field.js';
import { siUnits } from '../units.js';
import { drawEquation } from './equation.js';
import { drawField, drawPowers, type Field } from './field.js';
import { eigenfunctions, interval, radial, ring, square, torus, walls, type DrawSetting } from './settings.js';

/** What a family fixes. Each list is drawn from. */
interface Recipe {
  readonly settings?: readonly DrawSetting[];
  readonly fieldCounts?: readonly number[];
  /** The order in time of the field at this index. */
  order?(random: Random, index: number): number;
  size?(random: Random): number;
  readonly isSteady?: boolean;
  readonly hasDelays?: boolean;
}

const NAMES = ['u', 'v', 'w'];

const INTERVALS = [interval, interval, interval, radial, ring, eigenfunctions, walls];

const diffusive = (random: Random): number => random.order(0.3, 0.95);

const wavelike = (random: Random): number => random.pick([2, random.between(1.05, 1.95), random.between(1.05, 1.95)]);

const anyOrder = (random: Random, index: number): number =>
  random.pick([diffusive(random), diffusive(random), diffusive(random), wavelike(random), ...(index ? [0] : [])]);

function mixOf(recipe: Recipe): Family {
  const { settings = INTERVALS, fieldCounts = [1, 1, 2, 2, 3], order: drawOrder = anyOrder } = recipe;
  const { size: drawSize = () => 1, isSteady = false, hasDelays = false } = recipe;
  return (random, units) => {
    const setting = random.pick(settings)(random, units);
    const fields = NAMES.slice(0, random.pick(fieldCounts)).map((name, index) => {
      const order = isSteady ? 0 : drawOrder(random, index);
      const powers = isSteady ? [0, 0] : drawPowers(random, order);
      return drawField(random, units, { name, size: drawSize(random), order }, powers, setting.profile);
    });
    const byName = <T>(some: readonly Field[], entry: (field: Field) => T): Record<string, T> =>
      Object.fromEntries(some.map((field) => [field.name, entry(field)]));
    const evolving = fields.filter(({ order }) => order);
    return {
      keys: {
        model: 'pde',
        equations: fields.map((field) => drawEquation({ random, units, setting, fields, hasDelays }, field)),
        ...setting.keys,
        initial: isSteady ? undefined : byName(evolving, ({ initial }) => initial),
        boundary: byName(fields, setting.boundary),
        time: isSteady ? undefined : [0, units.duration],
      },
      exact: closedForm(fields[0].at),
      others: byName(fields.slice(1), ({ at }) => closedForm(at)),
      singular: setting.singular,
    };
  };
}

const inAnyUnits = mixOf({ fieldCounts: [2, 2, 3], size: (random) => random.decades(1e-9, 1e9) });

export const INTERVAL_MIXES: Families = {
  'pde, any sides': mixOf({ settings: [interval] }),
  'pde, rings': mixOf({ settings: [ring] }),
  'pde, spectral Laplacian': mixOf({ settings: [eigenfunctions] }),
  'pde, jumps between walls': mixOf({ settings: [walls], fieldCounts: [1, 1, 2] }),
  'pde, cylinders and spheres': mixOf({ settings: [radial] }),
  'pde, waves': mixOf({ order: wavelike, fieldCounts: [1, 1, 2] }),
  'pde, algebraic fields': mixOf({
    order: (random, index) => (index === 1 ? 0 : anyOrder(random, index)),
    fieldCounts: [2, 2, 3],
  }),
  'pde, delays': mixOf({ hasDelays: true, fieldCounts: [1, 1, 2] }),
  'pde, steady': mixOf({ isSteady: true }),
  'pde, unlike scales': (random, units) => inAnyUnits(random, random.pick([units, siUnits(random)])),
};

export const RECTANGLE_MIXES: Families = {
  'pde, rectangles': mixOf({ settings: [square], fieldCounts: [1, 1, 2] }),
  'pde, tori': mixOf({ settings: [torus], fieldCounts: [1, 1, 2] }),
  'pde, steady rectangles': mixOf({ settings: [square, square, torus], fieldCounts: [1, 2], isSteady: true }),
};
