import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as integrators from '../src/index.js';

const files = readdirSync(new URL('../src/schemes', import.meta.url));

test('schemes/ has a file for each exported scheme, and no other', () => {
  const names = Object.values(integrators).flatMap((value) => ('kind' in value ? [`${value.name}.ts`] : []));
  expect(files.toSorted()).toEqual(names.toSorted());
});

test.each(files)('schemes/%s exports the scheme of that name, and no other value', async (file) => {
  const name = file.replace(/\.ts$/, '');
  const exported = await import(`../src/schemes/${name}.ts`);
  expect(Object.values(exported)).toMatchObject([{ kind: 'time', name }]);
});
