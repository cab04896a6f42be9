// The built site, read as files.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { anchorsIn, readPage } from '../../../tooling/docs/src/pages.js';
import { filesUnder } from '../src/contents.js';
import { placeOf } from '../src/places.js';
import { sidebarOf } from '../src/sidebar.js';
import { builtPages, dist } from './built.js';

const html = new Map(builtPages().map((path) => [`/${path}`, readFileSync(join(dist, path), 'utf8')]));
const ownPages = filesUnder('docs').filter((path) => path.endsWith('.md'));
const builtFrom = (path: string) => html.get(`/manual/${placeOf(path).replace(/\.md$/, '.html')}`)!;

test('every link and picture leads to a file of the site, and to an anchor in it', () => {
  const broken = [...html].flatMap(([page, text]) =>
    [...text.matchAll(/<(?:a|img) [^>]*?(?:href|src)="([^"]*)"/g)].flatMap(([, href]) => {
      const { host, pathname, hash } = new URL(href, `http://site${page}`);
      if (host !== 'site') return host.startsWith('127.') ? `${page}: ${href}` : [];
      const file = decodeURI(pathname).replace(/\/$/, '/index.html');
      const hasAnchor = !hash || !html.has(file) || html.get(file)!.includes(` id="${decodeURI(hash.slice(1))}"`);
      return existsSync(join(dist, file)) && hasAnchor ? [] : `${page}: ${href}`;
    }),
  );
  expect(html.size).toBeGreaterThan(ownPages.length);
  expect(broken).toEqual([]);
});

test('the headings of each page have the anchors that GitHub gives them', () => {
  for (const path of ownPages) {
    const ids = [...builtFrom(path).matchAll(/<h\d id="([^"]*)"/g)].map(([, id]) => id);
    expect(ids, path).toEqual(anchorsIn(readPage(path).text));
  }
});

test('the front page lists every page, and so does the side bar', () => {
  const listed = sidebarOf(readPage('docs/README.md').text).flatMap(({ items }) => items!.map(({ link }) => link));
  // The API reference has a list of its own.
  const expected = ownPages.filter((path) => !/^docs\/(README|api\/(?!README))/.test(path));
  expect(expected.filter((path) => !listed.includes(`/${placeOf(path)}`))).toEqual([]);
  expect(builtFrom('docs/limits.md')).toContain('href="/manual/guides/python.html"');
});
