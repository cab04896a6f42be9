import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, test } from 'node:test';
import { followTutorial } from '../../../docs/src/tutorial.js';
import { root, run } from '../workspace.js';
import { testCommand } from './command.js';
import { checkSmallBundle, checkSolves, TYPED_OPTIONS } from './library.js';
import { folderWith, RELAXATION, runAsUser } from './scratch.js';

describe('an install from git', () => {
  const folder = folderWith('git', {});
  test('the tutorial, which makes it, works word for word in an empty folder', () => {
    followTutorial(folder);
    folderWith('git', { 'relaxation.yaml': RELAXATION });
  });
  testCommand(folder);

  test('the library solves in both module formats', () => checkSolves(folder));

  test('the library exports all that the package fracsolve does', () => {
    const names = ['-p', "Object.keys(require('fracsolve')).sort().join()"];
    assert.equal(runAsUser('node', names, folder), runAsUser('node', names, join(root, 'packages/fracsolve')));
  });

  test('the library has its types, with those of the schemes, in both module formats', () => {
    const files = { 'types.mts': TYPED_OPTIONS, 'types.cts': TYPED_OPTIONS };
    const flags = ['--noEmit', '--strict', '--target', 'es2022', '--module', 'node16'];
    run('tsc', [...flags, ...Object.keys(files)], folderWith('git', files));
  });

  test('a bundle of mittagLeffler is under 15 kB', () => checkSmallBundle('fracsolve', folder));
});
