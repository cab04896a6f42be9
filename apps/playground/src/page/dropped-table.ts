import type { ReadTable, TableJob } from '../protocol.js';
import { OptionsForm, TABLE_FIELDS } from './table-options.js';

/** A file that was dropped on the page, with the options that say how to read it. */
export class DroppedTable {
  readonly options = new OptionsForm<TableJob['options']>(TABLE_FIELDS);
  /** There is none while the file is being read. */
  result?: ReadTable;
  private worker?: Worker;

  constructor(
    readonly file: File,
    private readonly onChange: () => void,
  ) {
    this.options.element.addEventListener('change', () => this.read());
  }

  read(): void {
    this.stop();
    this.result = undefined;
    const worker = (this.worker = new Worker('table-worker.js', { type: 'module' }));
    const finish = (result: ReadTable): void => {
      this.stop();
      this.result = result;
      this.onChange();
    };
    worker.onmessage = ({ data }: MessageEvent<ReadTable>) => finish(data);
    worker.onerror = () => finish({ fault: `${this.file.name} cannot be read. Add it again.` });
    worker.postMessage({ file: this.file, options: this.options.value } satisfies TableJob);
    this.onChange();
  }

  stop(): void {
    this.worker?.terminate();
  }
}
