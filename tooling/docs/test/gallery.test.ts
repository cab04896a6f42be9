import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root } from '../../../apps/manual/src/places.js';
import { FIGURES, figuresOf } from '../src/figures.js';
import { readExamples } from '../src/gallery/examples.js';
import { GALLERY, galleryPage } from '../src/gallery/page.js';
import { pictureOf, PICTURES } from '../src/gallery/pictures.js';
import { allPages, readPage } from '../src/pages.js';

const STALE = 'Run: npm run docs:generate';
/** Every version of a picture stays in the history of the repository. */
const MOST_BYTES = 120_000;

const examples = readExamples();

test('the gallery shows the examples as they are now', () => {
  expect(readPage(GALLERY).text.replaceAll('\r\n', '\n'), STALE).toBe(galleryPage(examples));
});

test.each([
  [PICTURES, examples.map(pictureOf)],
  [FIGURES, allPages().flatMap(figuresOf)],
])('%s holds the pictures that are shown, and they are small', (folder, shown) => {
  expect(new Set(readdirSync(join(root, folder))), STALE).toEqual(new Set(shown));
  expect(shown.filter((name) => statSync(join(root, folder, name)).size > MOST_BYTES)).toEqual([]);
});
