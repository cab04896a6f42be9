// The figures of the tutorial and the guides are the files that their own commands write.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { linksIn } from '../../../apps/manual/src/markdown.js';
import { root } from '../../../apps/manual/src/places.js';
import { inScratchFolder, prepareFolder } from './folder.js';
import { allPages, type Page } from './pages.js';
import { Reader } from './reader.js';

export const FIGURES = 'docs/images/guides';

/** The names of the files in FIGURES that a page shows. */
export function figuresOf({ path, text }: Page): string[] {
  const targets = linksIn(text).map((href) => posix.join(posix.dirname(path), href));
  return targets.filter((target) => posix.dirname(target) === FIGURES).map((target) => posix.basename(target));
}

export function writeFigures(): void {
  mkdirSync(join(root, FIGURES), { recursive: true });
  for (const page of allPages().filter((each) => figuresOf(each).length > 0)) {
    inScratchFolder((folder) => {
      prepareFolder(page, folder);
      new Reader(page, folder).followAll();
      for (const name of figuresOf(page)) copyFileSync(join(folder, name), join(root, FIGURES, name));
    });
  }
}
