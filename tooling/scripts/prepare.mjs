// `npm install git+…` clones this repository, runs this script, and packs the root package: the command and the library.
// An install inside a checkout runs it too. That has nothing to prepare, and may have been started by the setup itself.
import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gatherLibrary } from './gather-library.mjs';

const root = realpathSync(fileURLToPath(new URL('../..', import.meta.url))) + sep;
const { INIT_CWD = root, npm_command: command } = process.env;

if (command === 'pack' || !(realpathSync(INIT_CWD) + sep).startsWith(root)) {
  process.argv.push('packages');
  await import('./setup.mjs');
  gatherLibrary(root);
}
