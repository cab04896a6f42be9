// What the browser tests do with the playground's page.
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { POLL } from './browser.js';

export const linkTo = (shared: unknown) => `#problem=${deflateSync(JSON.stringify(shared)).toString('base64url')}`;
export const editorText = async (page: Page) => (await page.locator('.cm-line').allTextContents()).join('\n');
export const finalValue = async (page: Page) => Number((await page.innerText('#fact-final')).split(' = ')[1]);
export const curves = (page: Page) =>
  page.$$eval('#plot path', (paths) => paths.map((each) => each.getAttribute('d')).join());
export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

/** Waits until nothing is being solved or drawn, and returns the state. */
export async function settled(page: Page) {
  await page.waitForSelector('body[data-state]:not([data-state=solving]) #plot:not([aria-busy=true])');
  return page.getAttribute('body', 'data-state');
}

export async function write(page: Page, text: string) {
  await page.locator('.cm-content').press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
  await expect.poll(() => editorText(page), POLL).toBe(text);
}

export async function saved(page: Page, name: string) {
  const [file] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
  return readFileSync(await file.path(), 'utf8');
}
