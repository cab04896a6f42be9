import { InputError, type TableReader, type TableRequest } from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';

/** What a table gave one input, as plain data that can go to a thread or into a file. */
export interface InputSamples extends TableRequest {
  readonly times: Float64Array;
  readonly values: Float64Array;
  readonly warnings: readonly string[];
}

/** A reader that adds what it reads to `kept`. */
export function keeping(tables: TableReader, kept: InputSamples[]): TableReader {
  // JSON has no −0, and a copy must have the fingerprint of the original.
  const copy = (numbers: ArrayLike<number>): Float64Array => Float64Array.from(numbers, (x) => (x === 0 ? 0 : x));
  return (request) => {
    const { times, values, warnings = [] } = tables(request);
    const samples = { ...request, times: copy(times), values: copy(values), warnings: [...warnings] };
    kept.push(samples);
    return samples;
  };
}

/** A reader that answers from samples that were kept, and opens no file. */
export function replaying(kept: readonly InputSamples[]): TableReader {
  return ({ file, column, name }) => {
    const samples = kept.find((each) => each.name === name && each.file === file && each.column === column);
    if (samples) return samples;
    throw new InputError(
      `the copy of the tables has no samples of ${name} from ${file}. Write it again, with --slurm.`,
    );
  };
}

/** The copy of the tables that goes beside a Slurm job. Numbers keep every digit. */
export function tablesToJson(kept: readonly InputSamples[]): string {
  const inputs = kept.map((each) => ({ ...each, times: Array.from(each.times), values: Array.from(each.values) }));
  return `${JSON.stringify({ format: 1, inputs })}\n`;
}

function isInput(entry: unknown): entry is InputSamples {
  return isRecord(entry) && [entry.times, entry.values, entry.warnings].every(Array.isArray);
}

/** A reader that answers from what `tablesToJson` wrote to the file at `path`. */
export function tablesFromJson(text: string, path: string): TableReader {
  let copy: unknown;
  try {
    copy = JSON.parse(text);
  } catch {
    // It is refused below, in words that quote nothing of the file.
  }
  if (isRecord(copy) && copy.format === 1 && Array.isArray(copy.inputs) && copy.inputs.every(isInput)) {
    return replaying(copy.inputs);
  }
  throw new InputError(`${path} is not a copy of a sweep's tables, or is damaged. Write it again, with --slurm.`);
}
