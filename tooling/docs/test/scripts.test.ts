import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { filesUnder } from '../../../apps/manual/src/contents.js';
import { root } from '../../../apps/manual/src/places.js';

// The scripts import the built packages, as they do for a user.
test.each(filesUnder('examples').filter((path) => path.endsWith('.mjs')))('%s runs', (path) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [path], { cwd: root, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/\d/);
  expect(stdout).not.toMatch(/NaN|undefined|Infinity/);
});
