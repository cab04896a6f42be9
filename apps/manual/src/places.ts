// Where each file of the repository stands in the manual. Paths have `/` on every system.
import { existsSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

/** The manual's folder in the site. The playground is at the top, where share links lead. */
export const MANUAL = 'manual';

/** Pages link to the playground at the address of `npm run playground`, which also serves a reader of the repository. */
export const LOCAL_PLAYGROUND = 'http://127.0.0.1:4173/';

/** The manual's folder for what its pages link to outside docs/. */
export const OUTSIDE = 'repository';

export const isFolder = (path: string): boolean =>
  existsSync(join(root, path)) && statSync(join(root, path)).isDirectory();

/** The path in the manual of a file or a folder of the repository. As on GitHub, a folder shows its README. */
export function placeOf(path: string): string {
  const file = isFolder(path) ? posix.join(path, 'README.md') : path;
  const place = file.startsWith('docs/') ? file.slice('docs/'.length) : `${OUTSIDE}/${file}`;
  return place.replace(/(^|\/)README\.md$/, '$1index.md');
}

/** The folder of the repository from which a page of the manual came. */
export function sourceFolderOf(place: string): string {
  return posix.dirname(place.startsWith(`${OUTSIDE}/`) ? place.slice(OUTSIDE.length + 1) : `docs/${place}`);
}

/** The path from the root and the `#anchor` that a relative link names. Any other link gives nothing. */
export function resolveLink(folder: string, href: string): { path: string; hash: string } | undefined {
  if (/^([a-z]+:|#)/i.test(href)) return undefined;
  const [file, anchor] = href.split('#');
  return { path: posix.join(folder, decodeURI(file)).replace(/\/$/, ''), hash: anchor ? `#${anchor}` : '' };
}
