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

/** A whole number of so many digits is exact as a double, and its quotient by a power of ten is then rounded rightly. */
const EXACT_DIGITS = 15;
const [ZERO, MINUS, POINT, COMMA] = /* @__PURE__ */ Array.from('0-.,', (character) => character.charCodeAt(0));

/** Reads a cell like -12.5, as nearly all are, in one pass. That takes a third of the time of the patterns. */
function readShort(text: string): SpeltNumber | undefined {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  if (text.length === first || text.length > first + EXACT_DIGITS) return undefined;
  let digits = 0;
  let divisor = 1;
  let markAt = -1;
  for (let at = first; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = 10 * digits + (code - ZERO);
      if (markAt >= 0) divisor *= 10;
    } else if ((code === POINT || code === COMMA) && markAt < 0 && at > first) markAt = at;
    else return undefined;
  }
  const value = (first ? -digits : digits) / divisor;
  if (markAt < 0) return { value };
  return { value, mark: text[markAt] as DecimalMark, doubtful: divisor === 1000 && DOUBTFUL.test(text) };
}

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
  const plain = readShort(cell) ?? readPlain(cell);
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
