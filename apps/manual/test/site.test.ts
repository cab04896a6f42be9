// The built site in a browser. Each test also fails for a request to another origin.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { describeInBrowser, POLL } from '../../playground/test/browser.js';
import { editorText, settled } from '../../playground/test/page.js';
import { root } from '../src/places.js';
import { builtPages, dist } from './built.js';

type Page = Parameters<typeof settled>[0];

/** Collects what the page logs as an error or a warning, which includes a missing file and a breach of its policy. */
function watchLog(page: Page): string[] {
  const log: string[] = [];
  page.on('console', (message) => {
    if (['error', 'warning'].includes(message.type())) log.push(`${page.url()}: ${message.text()}`);
  });
  return log;
}

/** Waits until the page's scripts have taken it over. */
const started = (page: Page) => page.waitForFunction(() => '__vue_app__' in document.querySelector('#app')!);
const heading = (page: Page) => page.locator('main h1').innerText();

async function search(page: Page, words: string) {
  await started(page);
  await page.getByRole('button', { name: 'Search' }).click();
  await page.locator('#localsearch-input').fill(words);
  await page.locator('#localsearch-list a').first().click();
}

async function openTablet(page: Page) {
  await page.locator('main a[href$="#example=tablet"]').click();
  expect(await settled(page)).toBe('solved');
  const [firstLine] = readFileSync(join(root, 'examples/gallery/tablet.yaml'), 'utf8').split('\n');
  expect(await editorText(page)).toContain(firstLine);
}

describeInBrowser(
  'the manual',
  (visit) => {
    test('no page logs an error, or is wider than a phone', async () => {
      const page = await visit('manual/');
      const [top, log] = [new URL('..', page.url()), watchLog(page)];
      await page.setViewportSize({ width: 375, height: 700 });
      for (const path of builtPages()) {
        await page.goto(new URL(path, top).href);
        await started(page);
        const width = await page.evaluate(async () => {
          await Promise.all([...document.images].map((image) => image.decode()));
          return document.documentElement.scrollWidth;
        });
        expect.soft(width, path).toBe(375);
      }
      expect(log).toEqual([]);
    });

    test('a formula is typeset, in fonts that the site holds', async () => {
      const page = await visit('manual/tutorial.html');
      expect(await page.locator('.katex-display .katex-html').innerText()).toMatch(/τ\s*α\s*D\s*α\s*σ/);
      expect(await page.innerText('main')).not.toContain('$');
      const loaded = () => [...document.fonts].filter(({ status }) => status === 'loaded').map(({ family }) => family);
      await expect.poll(() => page.evaluate(loaded), POLL).toContain('KaTeX_Math');
    });

    test('the search leads to a section', async () => {
      const page = await visit('manual/');
      const log = watchLog(page);
      await search(page, 'bifurcation diagrams');
      await page.waitForURL('**/manual/sweeps.html#bifurcation-diagrams');
      await expect.poll(() => heading(page), POLL).toContain('Sweeps');
      expect(log).toEqual([]);
    });

    test('the search knows the words of the field, and takes a short one as it is', async () => {
      const page = await visit('manual/');
      await started(page);
      await page.getByRole('button', { name: 'Search' }).click();
      const first = () => page.locator('#localsearch-list a').first().getAttribute('href');
      for (const [words, place] of Object.entries({
        Neumann: 'problem-files.html#boundary-conditions',
        DAE: 'terms.html',
      })) {
        await page.locator('#localsearch-input').fill(words);
        await expect.poll(first, POLL).toContain(place);
      }
    });

    test('a link lands on its heading, though the pictures above it load later', async () => {
      const page = await visit('manual/guides/fit-a-spectrum.html');
      await started(page);
      await page.getByRole('link', { name: 'this example' }).click();
      const target = page.locator('#polymer-in-a-rheometer');
      await target.waitFor();
      await page.evaluate(() => Promise.all([...document.images].map((image) => image.decode())));
      await expect.poll(async () => Math.abs((await target.boundingBox())!.y), POLL).toBeLessThan(300);
    });

    test('links out of docs/ lead to a page, and on to a problem file', async () => {
      const page = await visit('manual/');
      await started(page);
      await page.locator('main').getByRole('link', { name: 'Example files' }).click();
      await page.getByRole('link', { name: 'relaxation', exact: true }).click();
      await page.waitForURL('**/examples/relaxation.yaml');
      expect(await page.innerText('body')).toContain('D[alpha] y = -rate*y');
    });

    test('the playground links to the manual, whose gallery opens an example in it', async () => {
      const page = await visit('');
      await page.getByRole('link', { name: 'Manual', exact: true }).click();
      await page.waitForURL('**/manual/');
      await started(page);
      await page.locator('main').getByRole('link', { name: 'Gallery', exact: true }).click();
      await openTablet(page);
    });
  },
  dist,
);

const host = mkdtempSync(join(tmpdir(), 'fracsolve-host-'));
afterAll(() => rmSync(host, { recursive: true }));

const exportSite = (...args: string[]) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'apps/manual/src/export.ts', ...args], {
    cwd: root,
    encoding: 'utf8',
  });

test.each([
  [['--out', host], /exists/],
  [['--out', join(host, 'new'), '--base', 'https://host/path'], /the path alone/],
  [[], /Name the folder/],
])('an export with %j is refused', (args, message) => {
  expect(exportSite(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

describeInBrowser(
  'the site under a sub-path',
  (visit) => {
    test('has its search, its gallery and its playground', async () => {
      // Our server spares the pages under /manual/ the playground's policy, so it stands in for a plain host there.
      const { status, stderr } = exportSite('--base', 'manual/v1', '--out', join(host, 'manual/v1'));
      expect(status, stderr).toBe(0);
      const page = await visit('manual/v1/manual/guides/python.html');
      const log = watchLog(page);
      await page.reload();
      await search(page, 'Release from a tablet');
      await openTablet(page);
      expect(page.url()).toMatch(/\/manual\/v1\/#example=tablet$/);
      await page.goBack();
      await page.locator('header').getByRole('link', { name: 'Playground' }).click();
      await page.waitForURL('**/manual/v1/');
      expect(log).toEqual([]);
    });
  },
  host,
);
