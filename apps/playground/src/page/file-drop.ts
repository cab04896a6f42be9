import { notify } from './address.js';
import { byId } from './dom.js';

/** Any other file is a table. */
const PROBLEM_FILE = /\.(ya?ml|json)$/i;

/** Hands over the files that are dropped anywhere on the page, or chosen with the button. */
export function listenForFiles(onProblem: (text: string) => void, onTable: (file: File) => void): void {
  async function onFiles(files: readonly File[]): Promise<void> {
    for (const file of files) {
      try {
        if (PROBLEM_FILE.test(file.name)) onProblem(await (await import('../text/problem-text.js')).problemText(file));
        else onTable(file);
      } catch (error) {
        notify(`${file.name}: ${(error as Error).message}`);
      }
    }
  }
  const picker = byId<HTMLInputElement>('files');
  byId('add-table').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    void onFiles([...(picker.files ?? [])]);
    // The same file may be chosen again, once it is mended.
    picker.value = '';
  });
  /** Each element that a drag crosses reports its entering and its leaving. */
  let entered = 0;
  const steps = { dragenter: 1, dragover: 0, dragleave: -1, drop: -Infinity } as const;
  for (const type of Object.keys(steps) as (keyof typeof steps)[]) {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      // The browser would leave the page for the file, and the editor would paste it.
      event.preventDefault();
      event.stopPropagation();
      entered = Math.max(0, entered + steps[type]);
      byId('drop-hint').hidden = entered === 0;
      if (type === 'drop') void onFiles([...event.dataTransfer.files]);
    };
    addEventListener(type, listener, { capture: true });
  }
}
