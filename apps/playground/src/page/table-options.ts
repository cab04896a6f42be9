// The options for a table and for a fit. Each shows its flag on the command line, by which the library's messages name it.
import type { FitSettings, TableJob } from '../protocol.js';
import { create } from './dom.js';

interface Field {
  readonly label: string;
  /** The words to choose from, or else an example of what to type. */
  readonly offer: readonly string[] | string;
  /** The default is the text itself. */
  readonly read?: (text: string) => unknown;
}

type Fields<Options> = { readonly [Key in keyof Options]?: Field };

const nameOrNumber = (text: string): string | number => (/^\d+$/.test(text) ? Number(text) : text);

export const TABLE_FIELDS: Fields<TableJob['options']> = {
  time: { label: 'Column of times', offer: 'name or number', read: nameOrNumber },
  columns: {
    label: 'Names of the columns',
    offer: 't, _, y',
    read: (text) => text.split(',').map((name) => name.trim()),
  },
  sheet: { label: 'Sheet', offer: 'name or number', read: nameOrNumber },
  decimal: { label: 'Decimal mark', offer: ['point', 'comma'] },
  dateOrder: { label: 'Order in dates', offer: ['dmy', 'mdy', 'ymd'] },
  timeUnit: { label: 'Unit of timestamps', offer: ['ms', 's', 'min', 'h', 'd'] },
  encoding: { label: 'Encoding', offer: 'windows-1251' },
};

export const FIT_FIELDS: Fields<FitSettings> = {
  bounds: { label: 'Bounds', offer: 'k=0:10, c=0:' },
  sigma: { label: 'Standard deviations', offer: 'y=0.01' },
  starts: { label: 'Starts', offer: '1', read: nameOrNumber },
  frequencyUnit: { label: 'Unit of frequency', offer: ['rad/s', 'mHz', 'Hz', 'kHz', 'MHz'] },
  phaseUnit: { label: 'Unit of phase', offer: ['deg', 'rad'] },
  relativeTo: { label: 'Residuals relative to', offer: ['modulus', 'part', 'none'] },
};

function controlOf({ offer }: Field): HTMLInputElement | HTMLSelectElement {
  if (typeof offer === 'string')
    return create('input', { type: 'text', placeholder: offer, spellcheck: false, autocapitalize: 'off' });
  return create('select', {}, new Option('automatic', ''), ...offer.map((word) => new Option(word)));
}

/** A labelled control for each option. */
export class OptionsForm<Options> {
  readonly element = create('div', { className: 'options' });
  private readonly controls;

  constructor(fields: Fields<Options>) {
    this.controls = (Object.entries(fields) as [string, Field][]).map(([key, field]) => {
      const control = controlOf(field);
      const flag = `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
      this.element.append(create('label', {}, create('span', {}, field.label, ' ', create('code', {}, flag)), control));
      return { key, field, flag, control };
    });
  }

  /** Unfolds the form if the message names one of its options. */
  reveal(message: string): void {
    if (this.controls.some(({ flag }) => message.includes(flag)))
      this.element.closest('details')?.setAttribute('open', '');
  }

  /** The options that are filled in. */
  get value(): Options {
    const filled = this.controls.filter(({ control }) => control.value.trim());
    return Object.fromEntries(
      filled.map(({ key, field: { read = String }, control }) => [key, read(control.value.trim())]),
    ) as Options;
  }
}
