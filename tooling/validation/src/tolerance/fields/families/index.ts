import type { Random } from '../../random.js';
import { caputo, distributedOrder, severalOrders, tempered, type Kernel } from '../kernels.js';
import type { Families, Family } from '../known-field.js';
import { distantUnits, siUnits, type Units } from '../units.js';
import { ADVECTION } from './advection.js';
import { BUMPS } from './bumps.js';
import { DRIVEN_SIDES } from './driven-sides.js';
import { FRONTS } from './fronts.js';
import { JUMP_DIFFUSION } from './jump-diffusion.js';
import { JUMP_MANUFACTURED } from './jump-manufactured.js';
import { THIN_FEATURES } from './thin-features.js';

export { RECTANGLES as RECTANGLE_FAMILIES } from './rectangles.js';

const LINEAR: Families = { ...THIN_FEATURES, ...BUMPS, ...ADVECTION, ...DRIVEN_SIDES };

/** Any of the linear families, in other units. */
const inUnits =
  (drawUnits: (random: Random) => Units): Family =>
  (random) =>
    random.pick(Object.values(LINEAR))(random, drawUnits(random));

/** Any of the families of thin features, under another time derivative. */
const under =
  (drawKernel: (random: Random, units: Units) => Kernel): Family =>
  (random, units) =>
    random.pick(Object.values(THIN_FEATURES))(random, units, drawKernel(random, units));

export const INTERVAL_FAMILIES: Families = {
  ...LINEAR,
  'SI units': inUnits(siUnits),
  'far from 0': inUnits(distantUnits),
  'time orders near 0 and 1': under((random) =>
    caputo(random.pick([random.between(0.02, 0.15), random.between(0.97, 0.9999)])),
  ),
  'other time kernels': under((random, units) =>
    random.pick([severalOrders, distributedOrder, tempered])(random, units),
  ),
  ...FRONTS,
  ...JUMP_DIFFUSION,
  ...JUMP_MANUFACTURED,
};
