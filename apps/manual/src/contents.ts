// Finds all that the manual holds: its own pages, and whatever they link to in the repository.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { linksIn } from './markdown.js';
import { isFolder, placeOf, resolveLink, root } from './places.js';

/** What tools leave in a checkout. */
const NOT_SOURCE = /^(\.|node_modules$|dist$)/;

/** The files under a folder, at any depth, as paths from the root. */
export function filesUnder(folder: string): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true })
    .filter(({ name }) => !NOT_SOURCE.test(name))
    .flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    });
}

/** The page of a folder: its README, or else a list of its files. */
function pageOfFolder(folder: string): string {
  const readme = join(root, folder, 'README.md');
  if (existsSync(readme)) return readFileSync(readme, 'utf8');
  const names = filesUnder(folder).map((path) => posix.relative(folder, path));
  return `# ${folder}\n\n${names.map((name) => `- [\`${name}\`](${encodeURI(name)})\n`).join('')}`;
}

/**
 * The content of each place in the manual: these files of docs/, and all that their links lead to outside it. A broken
 * link is left to the tests, so that it does not stop a build.
 */
export function gatherContents(files: readonly string[]): Map<string, Buffer> {
  const contents = new Map<string, Buffer>();
  function add(path: string): void {
    const place = placeOf(path);
    if (contents.has(place) || path.startsWith('..') || !existsSync(join(root, path))) return;
    const content = isFolder(path) ? Buffer.from(pageOfFolder(path)) : readFileSync(join(root, path));
    contents.set(place, content);
    if (!place.endsWith('.md')) return;
    for (const href of linksIn(content.toString())) {
      const target = resolveLink(isFolder(path) ? path : posix.dirname(path), href);
      if (target && !target.path.startsWith('docs/')) add(target.path);
    }
  }
  files.forEach(add);
  return contents;
}
