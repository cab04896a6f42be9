// The equations, completion and the keyboard, on the built page in a real browser.
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser, POLL } from './browser.js';
import { editorText, linkTo, settled } from './page.js';

const ode = (right: string, keys = 'parameters: { alpha: 0.5, rate: 1 }') =>
  `model: ode\n${keys}\ninitial: 1\ntime: [0, 1]\nequations:\n  - D[0.5] y = ${right}`;

const shownLines = (page: Page) =>
  page.$$eval('#equations > div .katex-html', (lines) =>
    lines.map((line) => line.textContent!.replace(/[\s\u200b]/g, '')),
  );
const focused = (page: Page) => page.evaluate(() => document.activeElement!.id || document.activeElement!.textContent);

describeInBrowser('the editing of a problem', (visit) => {
  it('typesets the equation above the plot in its own fonts, and follows the text', async () => {
    const page = await visit(linkTo({ text: ode('-alpha*y') }));
    const complaints: string[] = [];
    page.on('console', (message) => complaints.push(message.text()));
    await settled(page);
    expect(await shownLines(page)).toEqual(['CDt0.5y=−αy']);
    const fonts = await page.evaluate(async () => [...(await document.fonts.ready)].map(({ status }) => status));
    expect(new Set(fonts)).toEqual(new Set(['loaded', 'unloaded']));

    await page.locator('.cm-content').press('ControlOrMeta+End');
    await page.keyboard.insertText(` + sqrt(abs(y/(2 + 1/t))) + if(t < 1, 0, 1)${' - y/100'.repeat(40)}`);
    await expect.poll(async () => (await shownLines(page))[0], POLL).toContain('otherwise');
    await settled(page);
    const [equations, plot] = [
      await page.locator('#equations').boundingBox(),
      await page.locator('#plot').boundingBox(),
    ];
    expect(equations!.y + equations!.height).toBeLessThan(plot!.y);
    expect(await page.$eval('#equations', (box) => ((box.scrollLeft = 500), box.scrollLeft))).toBe(500);
    expect(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth)).toBe(true);
    expect(complaints).toEqual([]);
  });

  it('keeps names and titles as text', async () => {
    const keys =
      "parameters: { href: 1, a_b_: 1, __proto__: 1, Größe: 1 }\nplot: { title: '<img id=planted src=x>\\href{a}{b}' }";
    const page = await visit(linkTo({ text: ode('-href*a_b_*__proto__*Größe*y', keys) }));
    expect(await settled(page)).toBe('solved');
    expect((await shownLines(page))[0]).toMatch(/href.*__proto__/);
    expect(await page.textContent('#plot')).toContain('<img id=planted');
    expect(await page.locator('#planted, .results a').count()).toBe(0);
  });

  it('completes a name, a key and a value', async () => {
    const page = await visit(linkTo({ text: ode('') }));
    async function pick(typed: string, label: string) {
      await page.keyboard.type(typed);
      await page.locator('.cm-completionLabel').getByText(label, { exact: true }).click();
    }
    await page.locator('.cm-content').press('ControlOrMeta+End');
    await pick('-ra', 'rate');
    for (const key of ['Enter', 'Shift+Home', 'Delete']) await page.keyboard.press(key);
    await pick('sol', 'solver');
    await pick('{ ti', 'time');
    await pick('', 'adaptive');
    await page.keyboard.type(' }');
    expect(await editorText(page)).toBe(`${ode('-rate')}\nsolver: { time: adaptive }`);
    expect(await settled(page)).toBe('solved');
  });

  it('has the editor five Tab stops from the top, and a slider two further on', async () => {
    const text = ode('-rate*y');
    const page = await visit(linkTo({ text }));
    await settled(page);
    const stops = [];
    while (stops.length < 6) stops.push(await page.keyboard.press('Tab').then(() => focused(page)));
    expect(stops).toEqual(['manual', 'share', 'Gallery', 'Brusselator', 'editor', 'save-yaml']);
    for (const key of ['Tab', 'ArrowRight']) await page.keyboard.press(key);
    expect(await editorText(page)).toBe(text.replace('alpha: 0.5', 'alpha: 0.51'));
    expect(await page.getAttribute('#manual', 'href')).toBe('manual/');

    await page.locator('.cm-content').press('Shift+Tab');
    for (const key of ['ArrowDown', 'Enter']) await page.keyboard.press(key);
    await expect.poll(() => editorText(page), POLL).toContain('Fractional relaxation');
  });
});
