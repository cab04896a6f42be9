import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { smallInstalls } from '../src/small-installs.js';
import { projects, readManifest, root, withDependencies } from '../src/workspace.js';

const namesOf = (list) => list.map(({ name }) => name).sort();

describe('the root package, which an install from git packs', () => {
  const own = readManifest('.');
  const [cli, library] = ['@fracsolve/cli', 'fracsolve'].map((name) => projects().find((each) => each.name === name));

  test('has the version and the outside dependencies of the command and the library', () => {
    const ranges = withDependencies([cli, library]).flatMap(({ dependencies = {} }) => Object.entries(dependencies));
    const outside = Object.fromEntries(ranges.filter(([, range]) => !range.startsWith('workspace:')));
    expect([own.version, own.dependencies]).toEqual([cli.version, outside]);
    expect(JSON.stringify(own)).not.toContain('workspace:');
  });

  test('is not taken for the library of the same name within the workspace', () => {
    const lock = readFileSync(join(root, 'pnpm-lock.yaml'), 'utf8');
    const links = [...lock.matchAll(/^ +fracsolve:\n.*\n +version: link:(.*)$/gm)].map((match) => match[1]);
    expect(links.length).toBeGreaterThan(0);
    expect(links.filter((link) => !link.endsWith('/fracsolve'))).toEqual([]);
  });
});

test.each(smallInstalls())(
  'the small install for $purpose lists just the tarballs that it needs',
  ({ wanted, beside }) => {
    expect(wanted.length).toBeGreaterThan(0);
    expect(namesOf([...wanted, ...beside])).toEqual(namesOf(withDependencies(wanted)));
  },
);
