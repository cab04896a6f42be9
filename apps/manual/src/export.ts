// Builds the site into a new folder, for a host that serves it under a path.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSite } from './site.js';

const USAGE = 'Usage: npm run docs:export -- --out FOLDER [--base PATH]';

function readArguments(): { out: string; base: string } {
  const { out, base = '' } = parseArgs({ options: { out: { type: 'string' }, base: { type: 'string' } } }).values;
  if (out === undefined) throw new Error('Name the folder to write.');
  if (existsSync(out)) throw new Error(`${out} exists. Remove it, or name another folder.`);
  if (!/^[\w./~-]*$/.test(base)) throw new Error('The base is the path alone, such as tools/fracsolve.');
  return { out: resolve(out), base: `/${base}/`.replace(/\/+/g, '/') };
}

try {
  const { out, base } = readArguments();
  await buildSite(out, base);
  console.log(`Serve ${out} at ${base}`);
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exitCode = 2;
}
