import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MANUAL, root } from '../src/places.js';

export const dist = join(root, 'apps/manual/dist');

/** The pages of the built manual, as paths from the top of the site. */
export const builtPages = (): string[] =>
  readdirSync(join(dist, MANUAL), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.html') && name !== '404.html')
    .map((name) => `${MANUAL}/${name.replaceAll('\\', '/')}`);
