// Which columns of a table make up a spectrum. An instrument exports many more than a fit needs.
import type { Table, TableColumn } from '../table/table.js';
import { lossSign, readFrequencyHeading, readPartHeading, type Part, type PartHeading } from './headings.js';

export interface PartColumn extends PartHeading {
  readonly column: TableColumn;
}

export interface SpectrumColumns {
  readonly symbol: string;
  /** Two parts that fix the complex value, or the only one that there is. */
  readonly parts: readonly PartColumn[];
  /** Columns that might have been taken in their place: of another quantity, or of a second sweep. */
  readonly rivals: readonly PartColumn[];
}

/** The sets of parts that can be fitted, from the best to the poorest. */
const SETS: readonly (readonly Part[])[] = [
  ['re', 'im'],
  ['modulus', 'phase'],
  ['re', 'tanDelta'],
  ['im', 'tanDelta'],
  ['modulus', 'tanDelta'],
  ['re', 'phase'],
  ['im', 'phase'],
  ['modulus'],
  ['re'],
  ['im'],
  ['phase'],
  ['tanDelta'],
];

export function isFrequency(column: TableColumn): boolean {
  return readFrequencyHeading(column) !== undefined;
}

/** The loss angle δ and its tangent are positive whichever way the quantity turns. */
function withLossSign(own: PartColumn, symbol: string): PartColumn {
  const isLoss = own.part === 'tanDelta' || (own.part === 'phase' && symbol !== 'Z' && own.symbol === '');
  return isLoss ? { ...own, sign: own.sign * lossSign(symbol) } : own;
}

/** The best set of parts of one quantity. Of two quantities that are as complete, it is the one further left. */
export function findSpectrum(table: Table): SpectrumColumns | undefined {
  const all = table.columns.flatMap((column) => {
    const heading = readPartHeading(column);
    return heading ? [{ ...heading, column }] : [];
  });
  const symbols = [...new Set(all.map(({ symbol }) => symbol))];
  for (const set of SETS) {
    // A part that names no quantity, such as "Phase", belongs to any.
    const candidates = symbols
      .map((symbol) =>
        set.flatMap((part) => {
          const fitting = all.filter((each) => each.part === part);
          return fitting.find((each) => each.symbol === symbol) ?? fitting.find((each) => each.symbol === '') ?? [];
        }),
      )
      .filter((parts) => parts.length === set.length);
    if (candidates.length === 0) continue;
    const [parts] = candidates;
    const symbol = parts.find((each) => each.symbol)?.symbol ?? '';
    // A potentiostat adds the admittance and more to its impedance. They are the same measurement.
    const others = symbol === 'Z' ? [] : candidates.flat();
    const isRival = (each: PartColumn): boolean =>
      each.part === set[0] && each !== parts[0] && (each.symbol === symbol || others.includes(each));
    return { symbol, parts: parts.map((each) => withLossSign(each, symbol)), rivals: all.filter(isRival) };
  }
  return undefined;
}
