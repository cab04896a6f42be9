import type { Table } from 'fracsolve';
import type { FitJob, FitSettings, Job } from '../protocol.js';
import { mentions } from '../text/table-names.js';
import { byId, create, offerNames, showText } from './dom.js';
import { DroppedTable } from './dropped-table.js';
import { MOST_VALUES } from './report.js';
import { FIT_FIELDS, OptionsForm } from './table-options.js';

export interface DataListeners {
  /** The table of this name has been read or removed. */
  onTable(name: string): void;
  onInput(name: string, keys: Readonly<Record<string, string | number>>): void;
  onFit(job: FitJob): void;
  /** The inputs that the text has now. */
  inputNames(): readonly string[];
}

function describe({ columns, rows }: Table): string {
  const names = columns.slice(0, MOST_VALUES).map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
  return `${rows.length.toLocaleString('en')} rows of ${names.join(', ')}${columns.length > names.length ? ', …' : ''}`;
}

/** The dropped tables, and the two uses of the one that is chosen: as an input, and for a fit. */
export class DataPanel {
  private readonly tables = new Map<string, DroppedTable>();
  private readonly choice = byId<HTMLSelectElement>('table-choice');
  private readonly column = byId<HTMLSelectElement>('input-column');
  private readonly inputName = byId<HTMLInputElement>('input-name');
  private readonly settings = new OptionsForm<FitSettings>(FIT_FIELDS);
  private boxes: HTMLInputElement[] = [];

  constructor(private readonly listeners: DataListeners) {
    byId('fit-settings').append(this.settings.element);
    this.choice.addEventListener('change', () => this.show());
    this.column.addEventListener('change', () => this.suggestName());
    byId('remove-table').addEventListener('click', () => this.remove());
    byId('use-input').addEventListener('click', () => this.useAsInput());
    byId('fit').addEventListener('click', () => this.fit());
  }

  /** The tables that a problem's text may name as its inputs. */
  namedIn(text: string): NonNullable<Job['tables']> {
    return [...this.tables].flatMap(([name, { result }]) =>
      result?.content && mentions(text, name) ? [{ name, content: result.content }] : [],
    );
  }

  /** A table takes the place of an earlier one of its name. */
  add(file: File): void {
    this.tables.get(file.name)?.stop();
    const table: DroppedTable = new DroppedTable(file, () => {
      this.show();
      byId('data').scrollIntoView({ block: 'nearest' });
      if (table.result) this.listeners.onTable(file.name);
    });
    this.tables.set(file.name, table);
    offerNames(this.choice, [...this.tables.keys()], 0);
    this.choice.value = file.name;
    table.read();
  }

  /** The parameters that can be fitted. Those that were ticked stay so. */
  offer(names: readonly string[]): void {
    if (names.join() === this.boxes.map(({ value }) => value).join()) return;
    const ticked = this.varied();
    this.boxes = names.map((value) => create('input', { type: 'checkbox', value, checked: ticked.includes(value) }));
    byId('vary').replaceChildren(...this.boxes.map((box) => create('label', {}, box, create('code', {}, box.value))));
  }

  /** Unfolds the controls of the options that a message names. */
  revealOptions(message = ''): void {
    for (const form of [this.chosen?.options, this.settings]) form?.reveal(message);
  }

  private get chosen(): DroppedTable | undefined {
    return this.tables.get(this.choice.value);
  }

  private varied(): string[] {
    return this.boxes.filter(({ checked }) => checked).map(({ value }) => value);
  }

  private remove(): void {
    const name = this.choice.value;
    this.chosen?.stop();
    this.tables.delete(name);
    offerNames(this.choice, [...this.tables.keys()], 0);
    this.show();
    byId('add-table').focus();
    this.listeners.onTable(name);
  }

  private show(): void {
    const { chosen } = this;
    const { table, fault } = chosen?.result ?? {};
    byId('data-hint').hidden = chosen !== undefined;
    byId('dropped').hidden = !chosen;
    byId('uses').hidden = !table;
    showText(byId('table-summary'), table ? describe(table) : fault ? '' : 'Reading…');
    showText(byId('table-fault'), fault);
    byId('table-warnings').replaceChildren(
      ...(table?.warnings ?? []).map((text) => create('li', {}, `Warning: ${text}`)),
    );
    if (chosen && !chosen.options.element.isConnected) byId('table-options').replaceChildren(chosen.options.element);
    this.revealOptions(fault);
    if (!table) return;
    offerNames(
      this.column,
      table.columns.map(({ name }) => name),
      1,
    );
    this.suggestName();
  }

  /** The input of the column's name, or else the first that the problem has, or else a new one. */
  private suggestName(): void {
    const inputs = this.listeners.inputNames();
    const own = this.column.value.replace(/[^\p{L}\d]+/gu, '_').replace(/^[\d_]+|_$/g, '');
    this.inputName.value = inputs.includes(own) ? own : (inputs[0] ?? own);
  }

  private useAsInput(): void {
    const { chosen } = this;
    const name = this.inputName.value.trim();
    if (!chosen || !name) return this.inputName.focus();
    const { columns, ...keys } = chosen.options.value;
    const fault =
      'An input goes by the names in the file itself. Clear the names of the columns, or head the table with them.';
    showText(byId('table-fault'), columns && fault);
    if (!columns) this.listeners.onInput(name, { file: chosen.file.name, column: this.column.value, ...keys });
  }

  private fit(): void {
    const [table, vary] = [this.chosen?.result?.table, this.varied()];
    const remedy = this.boxes.length ? 'Tick the parameters to fit.' : 'Name what is to be fitted under "parameters:".';
    showText(byId('table-fault'), vary.length ? '' : remedy);
    if (table && vary.length) this.listeners.onFit({ table, vary, settings: this.settings.value });
  }
}
