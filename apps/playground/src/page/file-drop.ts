import { byId } from './dom.js';

/** Hands over the files that are dropped anywhere on the page, or chosen with the button. */
export function listenForFiles(onFiles: (files: readonly File[]) => void): void {
  const picker = byId<HTMLInputElement>('files');
  byId('add-table').addEventListener('click', () => picker.click());
  picker.addEventListener('change', () => {
    onFiles([...(picker.files ?? [])]);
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
      if (type === 'drop') onFiles([...event.dataTransfer.files]);
    };
    addEventListener(type, listener, { capture: true });
  }
}
