import { isRecord } from '@fracsolve/core/internal';
import type { ProblemFile } from 'fracsolve';

/** A problem file that has been read without a fault, so that each of its keys has a form that its model takes. */
export type Source = Pick<ProblemFile, 'definition' | 'parameters'>;

/** Makes one line in TeX. Only the lines that are shown are made. */
export type Line = () => string;

/** The entries of a key such as `inputs`, which may be left out. */
export function entriesOf(value: unknown): Readonly<Record<string, unknown>> {
  return isRecord(value) ? value : {};
}

export const namesIn = (value: unknown): string[] => Object.keys(entriesOf(value));

export const axesIn = ({ definition }: Source): string[] =>
  ['x', 'y'].filter((axis) => entriesOf(definition.domain)[axis]);
