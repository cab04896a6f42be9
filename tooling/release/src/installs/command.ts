import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, test } from 'node:test';
import { publishedProjects, readManifest, root, run, tarballOf } from '../workspace.js';
import { folderWith, install, RELAXATION, runAsUser } from './scratch.js';

const PLUGIN = 'examples/l1-plugin';

/** The oldest Node that we support, one whose V8 accepts the code cache of Node 20.20 and crashes on it, and a later line. */
const OTHER_NODES = ['20.0.0', '20.19.5', '24.10.0'];

function emptyProject(name: string): string {
  return folderWith(name, { 'package.json': { private: true }, 'relaxation.yaml': RELAXATION });
}

/** `--no` keeps npx from fetching a package when the install has left no command. */
function fracsolve(folder: string, ...args: string[]): string {
  return runAsUser('npx', ['--no', '--', 'fracsolve', ...args], folder);
}

export function testCommand(folder: string): void {
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');

  test('it solves and plots', () => {
    fracsolve(folder, 'solve', 'relaxation.yaml', '--out', 'result.json', '--plot', 'plot.svg');
    assert.equal(JSON.parse(read('result.json')).values.y.at(-1).toFixed(5), '0.42758');
    assert.match(read('plot.svg'), /<svg.*<path/s);
  });

  test('it draws for print, with the fonts that it brings', () => {
    fracsolve(folder, 'solve', 'relaxation.yaml', '--plot', 'plot.png', '--plot', 'plot.pdf');
    assert.match(read('plot.png'), /pHYs/);
    assert.match(read('plot.pdf'), /^%PDF.*FontFile2/s);
  });

  test('it sweeps on two workers', () => {
    fracsolve(folder, 'sweep', 'relaxation.yaml', '--vary', 'alpha=0.5,1', '--jobs', '2', '--out', 'sweep');
    assert.match(read('sweep/summary.csv'), /0\.42758.*0\.36787/s);
  });
}

describe('the command, installed from the tarballs', () => {
  const folder = emptyProject('tarballs');
  const { name, version } = readManifest(PLUGIN);
  before(() => install(folder, ...publishedProjects().map(tarballOf)));
  testCommand(folder);

  for (const version of OTHER_NODES) {
    test(`it solves, plots and sweeps under Node ${version}`, () => {
      const home = emptyProject(`node-${version}`);
      install(home, `node@${version}`);
      const node = (...args: string[]): string => runAsUser(join(home, 'node_modules/.bin/node'), args, home);
      const command = join(folder, 'node_modules/@fracsolve/cli/bin/fracsolve.js');
      assert.equal(node('--version'), `v${version}\n`);
      assert.match(node(command, 'relaxation.yaml', '--plot', 'plot.svg', '--format', 'csv'), /^1,0\.42758/m);
      const sweep = ['sweep', 'relaxation.yaml', '--vary', 'alpha=0.5,1', '--out', 'sweep', '--format', 'csv'];
      assert.match(node(command, ...sweep), /0\.42758.*0\.36787/s);
    });
  }

  describe('with the example plugin', () => {
    const source = join(folder, 'plugin');
    before(() => {
      cpSync(join(root, PLUGIN), source, { recursive: true });
      runAsUser('npm', ['pack', source], folder);
      install(folder, `./${name}-${version}.tgz`);
    });

    test('its conformance test passes', () => void runAsUser('npm', ['test'], source));

    test('its types check, and reach those of solve', () => {
      const program = `import 'fracsolve-plugin-l1';
        import type { SolverOptions } from 'fracsolve';
        export const options: SolverOptions = { time: { scheme: 'graded-l1', grading: 2 } };`;
      run('tsc', [], source);
      run(
        'tsc',
        ['--noEmit', '--strict', '--module', 'node16', '--skipLibCheck', 'typed.mts'],
        folderWith('tarballs', { 'typed.mts': program }),
      );
    });

    for (const problem of ['relaxation', 'subdiffusion']) {
      test(`it solves ${problem}.yaml`, () => {
        const args = ['solve', `plugin/problems/${problem}.yaml`, '--plugin', name, '--format', 'json'];
        const { stats, error } = JSON.parse(fracsolve(folder, ...args));
        assert.equal(stats.steps, 256);
        assert.ok(error < 2e-4, `The error is ${error}.`);
      });
    }
  });
});
