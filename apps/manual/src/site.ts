import { cpSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'vitepress';
import { PAGES } from './config.js';
import { filesUnder, gatherContents } from './contents.js';
import { MANUAL, root } from './places.js';

const home = join(root, 'apps/manual');

function write(folder: string, files: readonly (readonly [string, Buffer])[]): void {
  for (const [path, content] of files) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

/**
 * Writes the playground and the manual to a folder.
 * @param base The path of that folder on its host, between slashes, such as `/tools/fracsolve/`.
 */
export async function buildSite(out: string, base = '/', files = filesUnder('docs')): Promise<void> {
  const contents = [...gatherContents(files)];
  const pages = contents.filter(([place]) => place.endsWith('.md'));
  const others = contents.filter(([place]) => !place.endsWith('.md'));
  try {
    write(join(home, PAGES), pages);
    await build(home, { base: `${base}${MANUAL}/`, outDir: join(out, MANUAL) });
  } finally {
    rmSync(join(home, PAGES), { recursive: true, force: true });
  }
  write(join(out, MANUAL), others);
  cpSync(join(root, 'apps/playground/dist'), out, { recursive: true });
}
