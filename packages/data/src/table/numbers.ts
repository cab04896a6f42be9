export type DecimalMark = '.' | ',';

/** A cell as a number, with what its spelling says about the decimal mark. */
export interface SpeltNumber {
  readonly value: number;
  /** The decimal mark that `value` takes the cell to have. A whole number has none. */
  readonly mark?: DecimalMark;
  /** True for a cell like 1,234, whose mark may just as well group thousands. */
  readonly doubtful?: boolean;
  /** True where points or commas do group the thousands, as in 1,234.5. */
  readonly grouped?: boolean;
  readonly unit?: string;
}

const PLAIN = /^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?$/i;
const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?$/;
const WITH_UNIT = /^(.*\d) ?([%°\p{L}][\p{L}/]{0,9})$/u;
const MISSING = /^(?:#?n\/?a|nan|null|none|-+|–|—|\.|#(?:div\/0|value|num)!)$/i;
const LONGEST = 400;

function readPlain(text: string): SpeltNumber | undefined {
  if (!PLAIN.test(text)) return undefined;
  if (text.includes('.')) return { value: Number(text), mark: '.', doubtful: DOUBTFUL.test(text) };
  if (text.includes(',')) return { value: Number(text.replace(',', '.')), mark: ',', doubtful: DOUBTFUL.test(text) };
  return { value: Number(text) };
}

function readGrouped(text: string): SpeltNumber | undefined {
  const [, separator, decimal] = GROUPED.exec(text) ?? [];
  if (!separator) return undefined;
  const value = Number(text.replaceAll(separator, '').replace(',', '.'));
  if (separator === '.' || separator === ',') return { value, mark: separator === '.' ? ',' : '.', grouped: true };
  return { value, mark: decimal as DecimalMark | undefined };
}

/** Reads a trimmed cell: either decimal mark, grouped thousands, a typeset minus, Fortran's 1D-3, and a unit after it. */
export function readNumber(cell: string): SpeltNumber | undefined {
  const plain = readPlain(cell);
  if (plain || cell.length > LONGEST) return plain;
  // Not NFKC, which would turn 10³ into 103.
  const text = cell
    .replace(/[\uff01-\uff5e]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - 0xfee0))
    .replace(/[−–]/g, '-')
    .replace(/\s/g, ' ')
    .replace(/(?<=\d)d(?=[+-]\d+$)/i, 'e');
  const bare = readPlain(text) ?? readGrouped(text);
  if (bare) return bare;
  const [, digits, unit] = WITH_UNIT.exec(text) ?? [];
  const number = unit ? (readPlain(digits) ?? readGrouped(digits)) : undefined;
  return number && { ...number, unit };
}

/** Whether a cell is one of the words that programs write for a missing value, such as NA. */
export function marksMissing(cell: string): boolean {
  return MISSING.test(cell);
}
