// The one plan of a solve's memory: what its schemes and its record will take together, against the one limit.
import { InputError } from '../common/errors.js';
import { LIMITS } from '../common/limits.js';
import { formatCount, listWords } from '../common/text.js';
import type { Footprint, SpaceFootprint, SystemOutline } from '../contracts/footprint.js';
import type { SchemeKind, SolveContext } from '../contracts/plugins.js';
import type { KeyPath } from '../contracts/schema.js';
import type { Plan } from './plan.js';

/** One part of the plan, with the remedy and the key to name if it is the largest. */
interface Share extends Required<Footprint> {
  readonly owner: string;
  readonly path: KeyPath;
}

const NUMBER_BYTES = Float64Array.BYTES_PER_ELEMENT;
/** Beside the output times, the record holds the start and the last few steps, to interpolate between. */
const RECENT_STATES = 5;
/** A message leaves out the parts that are smaller than this share of the whole. */
const LEAST_SHOWN = 0.02;

const DEFAULT_REMEDY: Record<SchemeKind, string> = {
  time: 'Use fewer unknowns, or another time scheme.',
  space: 'Use a coarser grid.',
  spaceTime: 'Lower the degree.',
};

/** Rounded up, so that an amount past the limit never reads as the limit. */
function gibibytes(bytes: number): string {
  const tenths = Math.ceil((10 * bytes) / 2 ** 30);
  return `${tenths < 1000 ? tenths / 10 : formatCount(tenths / 10)} GiB`;
}

/** Refuses shares that are past the limit together. Returns the bytes that they leave. */
function checkFits(shares: readonly Share[], unknowns?: number): number {
  const total = shares.reduce((sum, { bytes }) => sum + bytes, 0);
  if (total <= LIMITS.bytes) return LIMITS.bytes - total;
  const shown = shares.filter(({ bytes }) => bytes >= LEAST_SHOWN * total).sort((a, b) => b.bytes - a.bytes);
  const parts = shown.map(({ owner, bytes }) => `${gibibytes(bytes)} for ${owner}`);
  const subject = unknowns === undefined ? 'The solve' : `A solve with ${formatCount(unknowns)} unknowns`;
  const fault = `${subject} would take about ${gibibytes(total)} of memory, past the limit of ${gibibytes(LIMITS.bytes)}`;
  throw new InputError(`${fault}: ${listWords(parts, 'and')}. ${shown[0].remedy}`, { path: shown[0].path });
}

function shareOf(plan: Plan, kind: SchemeKind, { bytes, remedy = DEFAULT_REMEDY[kind] }: Footprint): Share {
  const owner = plan[kind]?.scheme.name ?? kind;
  if (!(bytes >= 0)) {
    throw new InputError(`${owner} gives ${bytes} as the bytes of its footprint. This is a fault of the scheme.`);
  }
  return { owner, bytes, remedy, path: ['solver', kind] };
}

/** What the record cannot do without. Steps that are kept only while they fit take what is left. */
function recordShares({ time, options }: Plan, unknowns: number, outputTimes: number): Share[] {
  const stateBytes = NUMBER_BYTES * unknowns;
  const steps = options.keep === 'steps' && time?.scheme.family === 'fixed-step' ? (time.resolution ?? 0) : 0;
  const bytes = stateBytes * (outputTimes + RECENT_STATES);
  return [
    { owner: 'the output times', bytes, remedy: 'Ask for fewer times.', path: ['output', 'times'] },
    {
      owner: 'the kept steps',
      bytes: (stateBytes + NUMBER_BYTES) * steps,
      remedy: 'Use keep: output.',
      path: ['solver', 'keep'],
    },
  ];
}

/** Refuses a scheme that is past the limit by itself. */
export function checkSchemeMemory(plan: Plan, kind: SchemeKind, footprint: Footprint | undefined): void {
  if (footprint) checkFits([shareOf(plan, kind, footprint)]);
}

/** Refuses a solve in steps that is past the limit. Returns the bytes that are left for keeping steps. */
export function planMemory(plan: Plan, system: SystemOutline, context: SolveContext, space?: SpaceFootprint): number {
  const ofSpace = shareOf(plan, 'space', space ?? { bytes: 0 });
  const time = plan.time?.scheme.footprint?.(system, plan.time.options, context) ?? { bytes: 0 };
  // A time scheme with no remedy of its own is large because the grid is.
  const blame = plan.space && !time.remedy && { remedy: ofSpace.remedy, path: ofSpace.path };
  const [outputs, steps] = recordShares(plan, system.unknowns, context.outputTimes.length);
  const shares = [ofSpace, { ...shareOf(plan, 'time', time), ...blame }, outputs, steps];
  return checkFits(shares, system.unknowns) + steps.bytes;
}
