// Builds the site into dist/, for `npm run docs` and `npm run playground`.
import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildSite } from './site.js';

const dist = fileURLToPath(new URL('../dist', import.meta.url));
rmSync(dist, { recursive: true, force: true });
await buildSite(dist);
