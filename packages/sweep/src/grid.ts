import { createHash } from 'node:crypto';
import { checkLimit, InputError, LIMITS, schema, type ParameterValues, type ProblemFile } from 'fracsolve';

/** For each parameter, its values: a list, or text such as `1,2,5` or `0.1:0.9:0.1`. */
export type Grid = Readonly<Record<string, readonly number[] | string>>;

export interface Case {
  readonly parameters: ParameterValues;
  /** The result's place in the folder of the sweep. It depends on the values alone, so a wider grid finds it again. */
  readonly file: string;
}

const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const LONGEST_NAME = 150;
const FEWER = 'Take fewer values.';

function decimalsOf(value: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return (digits.split('.')[1]?.length ?? 0) - Number(exponent);
}

/** From `start` to `stop` in steps, each value being the double that its decimal digits name. */
function range(name: string, start: number, stop: number, step: number): number[] {
  const steps = (stop - start) / step;
  if (step === 0 || steps < 0) {
    throw new InputError(`${name}: steps of ${step} do not lead from ${start} to ${stop}. Write start:stop:step.`);
  }
  if (steps > 0 && steps < 1 - 1e-9) {
    throw new InputError(`${name}: a step of ${step} is longer than from ${start} to ${stop}. Write start:stop:step.`);
  }
  const count = Math.floor(steps + 1e-9) + 1;
  checkLimit(count, LIMITS.sweepCases, `values of ${name}`, FEWER);
  const decimals = Math.max(0, decimalsOf(start), decimalsOf(step));
  const rounded = (value: number): number => Number(decimals > 100 ? value.toPrecision(15) : value.toFixed(decimals));
  return Array.from({ length: count }, (_, k) => rounded(start + k * step));
}

function parseValues(name: string, text: string): number[] {
  let total = 0;
  return text.split(',').flatMap((entry) => {
    const parts = entry.replaceAll('−', '-').split(':');
    if (
      !parts.every((part) => NUMBER.test(part.trim()) && Number.isFinite(Number(part))) ||
      ![1, 3].includes(parts.length)
    ) {
      throw new InputError(
        `${name}: cannot read "${entry.slice(0, 40)}". Write a list as 1,2,5 or a range as 0.1:0.9:0.1.`,
      );
    }
    const [start, stop, step] = parts.map(Number);
    const values = parts.length === 1 ? [start] : range(name, start, stop, step);
    checkLimit((total += values.length), LIMITS.sweepCases, `values of ${name}`, FEWER);
    return values;
  });
}

function variedName(given: string, file: ProblemFile): string {
  try {
    return file.parameterName(given);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const remedy =
      'To vary an order that is written as a number, make it a parameter: D[alpha] for D[0.9], with parameters: { alpha: 0.9 }';
    throw new InputError(`${error.message}\n${remedy}`, { cause: error });
  }
}

/** The values of each parameter, under the name that the file gives it. */
export function readGrid(grid: Grid, file: ProblemFile): Map<string, readonly number[]> {
  const axes = new Map<string, readonly number[]>();
  for (const [given, entry] of Object.entries(grid ?? {})) {
    const name = variedName(given, file);
    if (axes.has(name)) throw new InputError(`${name} is to vary twice. Put all its values in one list.`);
    const list = schema.list(schema.number(), { max: LIMITS.sweepCases });
    // Adding 0 turns −0 into 0.
    const values = list
      .parse(typeof entry === 'string' ? parseValues(name, entry) : entry, ['vary', name])
      .map((value) => value + 0);
    const seen = new Set<number>();
    for (const value of values) {
      if (seen.has(value)) throw new InputError(`${name} has the value ${value} twice. Give it once.`);
      seen.add(value);
    }
    axes.set(name, values);
  }
  if (axes.size === 0) throw new InputError('no parameter varies. Name one under vary, with its values.');
  const count = [...axes.values()].reduce((product, { length }) => product * length, 1);
  checkLimit(count, LIMITS.sweepCases, 'cases', FEWER);
  return axes;
}

function caseFile(entries: readonly (readonly [string, number])[]): string {
  const sorted = entries.toSorted(([a], [b]) => (a < b ? -1 : 1));
  const name = sorted.map((entry) => entry.join('=')).join(',');
  const fits = Buffer.byteLength(name) <= LONGEST_NAME;
  return `cases/${fits ? name : createHash('sha256').update(name).digest('hex').slice(0, 32)}.json`;
}

/** Every combination of values. The last parameter changes fastest. */
export function casesOf(axes: ReadonlyMap<string, readonly number[]>): Case[] {
  let combinations: [string, number][][] = [[]];
  for (const [name, values] of axes) {
    combinations = combinations.flatMap((entries) =>
      values.map((value): [string, number][] => [...entries, [name, value]]),
    );
  }
  return combinations.map((entries) => ({ parameters: Object.fromEntries(entries), file: caseFile(entries) }));
}
