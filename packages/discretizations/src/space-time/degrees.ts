import { LIMITS, type FieldEquation, type Footprint } from '@fracsolve/core';
import { NUMBER_BYTES } from '../common/footprint.js';
import { AXIS_NAMES } from './design.js';
import type { SpectralOptions } from './scheme.js';

/** In the order t, x, y. */
export type Degrees = readonly number[];

/** By the number of space axes: where raising starts and ends, and the least degree of the solve that checks. */
export const RANGES = [
  { first: 16, last: [LIMITS.spectralDegree, LIMITS.spectralDegree], check: 32 },
  { first: 12, last: [64, 48, 48], check: 18 },
];

/** For each coefficient: the Krylov vectors and the grids of samples. Measured. */
const WORK_NUMBERS = 80;

export function givenDegrees({ degree }: SpectralOptions, { domain }: FieldEquation): (number | undefined)[] {
  return AXIS_NAMES.slice(0, domain.y ? 3 : 2).map((name) => (typeof degree === 'object' ? degree[name] : degree));
}

/** Those of the first solve: as given, and else where raising starts. */
export function firstDegrees(options: SpectralOptions, equation: FieldEquation): Degrees {
  const given = givenDegrees(options, equation);
  return given.map((each) => each ?? RANGES[given.length - 2].first);
}

export function checkingDegrees(degrees: Degrees): Degrees {
  const { check } = RANGES[degrees.length - 2];
  return degrees.map((degree) => Math.max(check, degree + Math.max(4, Math.ceil(degree / 4))));
}

/** The memory of a solve at these degrees, or of the finer one that checks it. */
export function footprintAt(degrees: Degrees, { linearSolver }: SpectralOptions): Required<Footprint> {
  const count = (each: Degrees): number => each.reduce((total, degree) => total * (degree + 1), 1);
  const finer = checkingDegrees(degrees);
  // Each mode in space has a complex block in time. The dense solver holds the whole matrix and its factors.
  const structured = count(finer) * (2 * finer[0] + WORK_NUMBERS);
  const dense = linearSolver === 'dense' ? 3 * count(degrees) ** 2 : 0;
  const remedy = dense > structured ? 'Lower the degree, or remove linearSolver.' : 'Lower the degree.';
  return { bytes: NUMBER_BYTES * Math.max(structured, dense), remedy };
}
