// The folder in which a page is followed.
import { copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix } from 'node:path';
import { linksIn } from '../../../apps/manual/src/markdown.js';
import { resolveLink, root } from '../../../apps/manual/src/places.js';
import type { Page } from './pages.js';
import { FRACSOLVE } from './programs.js';

/** Stands in for `npm install`: the folder gets the built library and the built command of this checkout. */
export function linkWorkspace(folder: string): void {
  const bin = join(folder, 'node_modules/.bin');
  if (existsSync(bin)) return;
  mkdirSync(bin, { recursive: true });
  symlinkSync(join(root, 'packages/fracsolve'), join(folder, 'node_modules/fracsolve'), 'junction');
  const command = FRACSOLVE.map((word) => `"${word}"`).join(' ');
  writeFileSync(join(bin, 'fracsolve'), `#!/bin/sh\nexec ${command} "$@"\n`, { mode: 0o755 });
  writeFileSync(join(bin, 'fracsolve.cmd'), `@${command} %*\r\n`);
}

export function copyExamples(folder: string): void {
  const filter = (source: string): boolean => !source.endsWith('node_modules');
  cpSync(join(root, 'examples'), join(folder, 'examples'), { recursive: true, filter });
}

export function inScratchFolder(work: (folder: string) => void): void {
  const folder = mkdtempSync(join(tmpdir(), 'fracsolve-docs-'));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The reader of a guide has an install and the tables that it links to. Any other page is read in a checkout. */
export function prepareFolder({ path, text }: Page, folder: string): void {
  linkWorkspace(folder);
  if (!path.startsWith('docs/guides/')) {
    copyExamples(folder);
    // The example plugin imports these.
    symlinkSync(join(root, 'examples/node_modules/@fracsolve'), join(folder, 'node_modules/@fracsolve'), 'junction');
    return;
  }
  for (const href of linksIn(text)) {
    const table = resolveLink(posix.dirname(path), href)?.path;
    if (table?.endsWith('.csv')) copyFileSync(join(root, table), join(folder, posix.basename(table)));
  }
}
