// Turns the name of a case into a problem file and its true values.
import { evenPoints } from 'fracsolve';
import { seeded, type Random } from '../random.js';
import type { Case } from '../study.js';
import { INTERVAL_FAMILIES, RECTANGLE_FAMILIES } from './families/index.js';
import type { Families, KnownField, Places } from './known-field.js';
import { largestDifference, largestValue, pointsOf, type Sample } from './measure.js';
import { INTERVAL_MIXES, RECTANGLE_MIXES } from './mixes/families.js';
import { isExempt, namedPlaces, namedTimes, probes } from './probes.js';
import { textbookUnits } from './units.js';

const FAMILIES: Families = { ...INTERVAL_FAMILIES, ...RECTANGLE_FAMILIES, ...INTERVAL_MIXES, ...RECTANGLE_MIXES };

export const DEFAULT_TOLERANCE = 1e-6;

/** Most users leave the tolerance alone. */
const TOLERANCES = [1e-4, ...new Array<number>(5).fill(DEFAULT_TOLERANCE), 1e-8];

/** The cases of each family, and the times that the solver reports where a problem names none. */
const INTERVALS = { draws: 9, defaultTimes: 51 } as const;
const RECTANGLES = { draws: 4, defaultTimes: 11 } as const;

/** The two resolutions of a reference must agree to this share of the tolerance. */
export const AGREEMENT = 0.05;

/** A family whose reference fails this often in a row is faulty. */
const MOST_REDRAWS = 40;

/** What the user asks for. It is settled first, so that redrawing does not favour the loose tolerances. */
interface Request {
  readonly tolerance: number;
  readonly namesTimes: boolean;
  readonly namesPlaces: boolean;
}

/** The true values of one field. */
export interface Truth {
  /** The first field needs none. */
  readonly name?: string;
  /** The field's largest value at the output times after the start. */
  readonly scale: number;
  /** At the probes, which cover the domain. */
  readonly probed: Sample;
  /** At the output places, where the problem names any. */
  readonly named?: Sample;
}

export interface Drawn {
  /** The problem file. */
  readonly text: string;
  readonly tolerance: number;
  readonly truths: readonly Truth[];
  /** How many problems were put aside before this one, since their reference failed its check. */
  readonly redraws: number;
}

const fileText = (keys: object): string =>
  Object.entries(keys)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join('\n');

function outputTimes(known: KnownField, { namesTimes }: Request, random: Random): number[] {
  const { time, domain } = known.keys;
  if (!time) return [0];
  const { defaultTimes } = domain.y ? RECTANGLES : INTERVALS;
  return namesTimes ? namedTimes(known, time[1], random) : evenPoints(time, defaultTimes).slice(1);
}

/** Nothing, where a reference fails its check. */
function pose(known: KnownField, request: Request, random: Random): Omit<Drawn, 'redraws'> | undefined {
  const { keys, others = {} } = known;
  const { tolerance } = request;
  const times = outputTimes(known, request, random);
  const probePlaces = probes(known, random);
  const outputPlaces = request.namesPlaces ? namedPlaces(known, random) : undefined;
  const truths: Truth[] = [];
  for (const [name, exact] of [[undefined, known.exact] as const, ...Object.entries(others)]) {
    const sample = (places: Places, counts: (x: number, y?: number) => boolean): Sample => ({
      places,
      counted: pointsOf(places).map((point) => counts(...point)),
      rows: times.map((t) => ({ t, values: exact(t, places, 'fine') })),
    });
    const probed = sample(probePlaces, (x, y) => !isExempt(known, x, y));
    const named = outputPlaces && sample(outputPlaces, () => true);
    const samples = named ? [probed, named] : [probed];
    const scale = largestValue(samples);
    const doubt = largestDifference(samples, (t, places) => exact(t, places, 'coarse')).size;
    if (!(doubt / scale < AGREEMENT * tolerance)) return undefined;
    truths.push({ name, scale, probed, named });
  }
  const listed = request.namesTimes && keys.time ? times : undefined;
  const output = listed || outputPlaces ? { times: listed, ...outputPlaces } : undefined;
  const solver = tolerance === DEFAULT_TOLERANCE ? undefined : { rtol: tolerance };
  return { text: fileText({ ...keys, output, solver }), tolerance, truths };
}

export function drawCase({ seed, family, draw }: Case): Drawn {
  const random = seeded(`${seed} ${draw} ${family}`);
  const request = {
    tolerance: random.pick(TOLERANCES),
    namesTimes: random.pick([true, true, true, false]),
    namesPlaces: random.pick([true, true, false, false, false]),
  };
  const drawProblem = FAMILIES[family];
  for (let redraws = 0; redraws < MOST_REDRAWS; redraws++) {
    const posed = pose(drawProblem(random, textbookUnits(random)), request, random);
    if (posed) return { ...posed, redraws };
  }
  throw new Error(`The reference of "${family}" failed its check ${MOST_REDRAWS} times, at rtol ${request.tolerance}.`);
}

const casesOf = (seed: number, families: Families, { draws }: { draws: number }): Case[] =>
  Object.keys(families).flatMap((family) => Array.from({ length: draws }, (_, draw) => ({ seed, family, draw })));

/** The cases of the named models. */
export function allFieldCases(seed: number): Case[] {
  return [...casesOf(seed, INTERVAL_FAMILIES, INTERVALS), ...casesOf(seed, RECTANGLE_FAMILIES, RECTANGLES)];
}

/** The cases of the model `pde`. */
export function allMixCases(seed: number): Case[] {
  return [...casesOf(seed, INTERVAL_MIXES, INTERVALS), ...casesOf(seed, RECTANGLE_MIXES, RECTANGLES)];
}
