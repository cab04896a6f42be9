import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Browser, type BrowserContext, type Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, describe, expect } from 'vitest';
import { serveFolder } from '../scripts/server.mjs';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const NO_BROWSER = 'No Chromium was found. Put it on PATH, or name it in FRACSOLVE_BROWSER.';

/** Only a test that fails waits this long. */
export const POLL = { timeout: 100_000 };

const { FRACSOLVE_BROWSER, FRACSOLVE_REQUIRE_BROWSER, PATH = '' } = process.env;
const onPath = COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command)));
const executablePath = FRACSOLVE_BROWSER || onPath.find((path) => existsSync(path));

/**
 * Tests that visit the built playground or another folder on loopback, or a file by its `file:` address. Each of them also fails for an
 * uncaught error in a page, or for a request to another origin.
 */
export function describeInBrowser(
  name: string,
  tests: (visit: (path: string) => Promise<Page>) => void,
  folder = fileURLToPath(new URL('../dist', import.meta.url)),
) {
  const skipped = !executablePath && FRACSOLVE_REQUIRE_BROWSER !== '1';
  if (skipped) process.stderr.write(`Skipped the browser tests of ${name}. ${NO_BROWSER}\n`);

  describe.skipIf(skipped)(name, { timeout: 300_000 }, () => {
    let browser: Browser | undefined;
    let site: Awaited<ReturnType<typeof serveFolder>> | undefined;
    const contexts: BrowserContext[] = [];
    const faults: string[] = [];

    beforeAll(async () => {
      if (!executablePath) throw new Error(NO_BROWSER);
      site = await serveFolder(folder, 0);
      browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    });
    afterEach(async () => {
      for (const context of contexts.splice(0)) await context.close();
      expect(faults.splice(0)).toEqual([]);
    });
    afterAll(async () => {
      await browser?.close();
      site?.server.close();
    });

    tests(async (path) => {
      const { href } = new URL(path, site!.address);
      const context = await browser!.newContext({ viewport: { width: 1360, height: 1000 } });
      contexts.push(context);
      context.setDefaultTimeout(POLL.timeout);
      context.on('weberror', (error) => faults.push(String(error.error())));
      context.on('request', (request) => {
        const url = request.url().replace(/^blob:/, '');
        if (![href, site!.address, 'data:'].some((own) => url.startsWith(own))) faults.push(`A request went to ${url}`);
      });
      const page = await context.newPage();
      expect((await page.goto(href))?.status(), 'Is the page built?').toBe(200);
      return page;
    });
  });
}
