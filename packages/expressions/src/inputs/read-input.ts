import {
  InputError,
  type InputText,
  type Interval,
  type KeyPath,
  type Samples,
  type TableReader,
} from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { joinSamples } from './join-samples.js';
import type { Signal } from './signal.js';

/** A table may fall short of the span by this share of it, as times that were summed or printed do. */
const SLACK = 1e-9;

function samplesOf(name: string, input: InputText, path: KeyPath, tables?: TableReader): Samples {
  const { file, column, times, values, between: _between, before: _before, ...keys } = input;
  const inline = `${name}: { times: [0, 1], values: [0, 2] }`;
  if (times && values && [file, column, ...Object.values(keys)].every((each) => each === undefined))
    return { times, values };
  if (file === undefined || times || values)
    throw new InputError(
      `an input needs either a file, or times and values. Write ${name}: { file: data.csv } or ${inline}`,
      { path },
    );
  if (!tables) {
    const remedy = `Write the samples in its place, as in ${inline}. Or give readProblem the option tables.`;
    throw new InputError(`no file can be read here. ${remedy}`, { path: [...path, 'file'] });
  }
  try {
    return tables({ file, column, name, ...keys });
  } catch (error) {
    if (!(error instanceof InputError) || error.location) throw error;
    throw new InputError(error.reason, {
      path: [...path, error.path[0] === 'column' && column ? 'column' : 'file'],
      cause: error,
    });
  }
}

function checkSamples({ times, values }: Samples, path: KeyPath): void {
  function refuse(reason: string, ...keys: KeyPath): never {
    throw new InputError(reason, { path: [...path, ...keys] });
  }
  if (times.length !== values.length)
    refuse(`there are ${times.length} times and ${values.length} values. Give one value for each time.`, 'values');
  if (times.length < 2 || times[0] === times[times.length - 1])
    refuse('an input needs samples at two times or more. For a constant, use a parameter.');
  for (let j = 0; j < times.length; j++) {
    if (!Number.isFinite(times[j] + values[j])) refuse(`sample ${j + 1} is not finite. Remove it.`, 'values', j);
    if (j === 0 || times[j] > times[j - 1]) continue;
    const [sample, at] = [`sample ${j + 1}`, formatNumber(times[j])];
    if (times[j] < times[j - 1])
      refuse(
        `the times must rise, but ${sample} is at ${at}, earlier than the one before. Sort the samples.`,
        'times',
        j,
      );
    if (times[j] === times[j - 2])
      refuse(`${sample} is the third at ${at}. A jump has two: the value before it, and the value after.`, 'times', j);
  }
}

/** Whether a table that starts at `first` reaches back to t. */
export function reachesBack(first: number, t: number, [start, end]: Interval): boolean {
  return first <= t + SLACK * (end - start);
}

/** The signal of one entry under `inputs`, which must cover the span. */
export function readInput(
  name: string,
  input: InputText,
  time: Interval,
  path: KeyPath,
  tables?: TableReader,
): { signal: Signal; warnings: readonly string[] } {
  const samples = samplesOf(name, input, path, tables);
  checkSamples(samples, path);
  const times = Float64Array.from(samples.times);
  const [first, last] = [times[0], times[times.length - 1]];
  const startsLate = !reachesBack(first, time[0], time);
  if (startsLate || !reachesBack(time[1], last, time)) {
    const [from, to, start, end] = [first, last, ...time].map((t) => +t.toPrecision(12));
    // Of a file, a message quotes only the cell at fault.
    const ofFile = startsLate ? `start at t = ${from}` : `end at t = ${to}`;
    const reach = input.file === undefined ? `run from t = ${from} to ${to}` : ofFile;
    const fault = `the samples of ${name} ${reach}, and do not cover the time span, ${start} to ${end}.`;
    throw new InputError([fault, ...(samples.warnings ?? []), 'Shorten the span, or add samples.'].join(' '), { path });
  }
  const values = Float64Array.from(samples.values);
  // A jump at the start says what the value was until then.
  const before = input.before ?? (times[1] === first && first === time[0] ? values[0] : undefined);
  return { signal: joinSamples(name, times, values, { ...input, before }), warnings: samples.warnings ?? [] };
}
