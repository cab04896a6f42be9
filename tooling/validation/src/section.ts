import { slug } from 'github-slugger';

/** A part of the validation page, and the values in it that are not as expected. */
export interface Section {
  readonly text: string;
  readonly misses: readonly string[];
}

/** A section that also has rows in one of the tables with which the page opens. */
export interface SummedSection extends Section {
  readonly summary: readonly (readonly (string | number)[])[];
}

/** A link to a heading of the page, by the anchor that GitHub gives it. */
export function linkTo(heading: string, label: string = heading): string {
  return `[${label}](#${slug(heading)})`;
}
