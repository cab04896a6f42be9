// The values under the pointer, and the page on a phone, in a real browser.
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser, POLL } from './browser.js';
import { linkTo, settled } from './page.js';

const DECAY = `model: ode\nequations: y' = -y^2\ninitial: 1\ntime: [0, 1000]`;
const HEAT = 'model: pde\nequations: u_t = u_xx\ndomain: { x: [0, pi] }\ninitial: sin(x)\ntime: [0, 1]';

async function reading(page: Page) {
  await page.waitForSelector('#reading');
  const rows = await page.$$eval('#reading > div', (all) =>
    all.map(({ children }) => [children[1].textContent, children[2].textContent]),
  );
  return Object.fromEntries(rows.map(([name, value]) => [name, Number(value)]));
}

/** A point of the page, at shares of an element's width and height. */
async function pointIn(page: Page, selector: string, across: number, down: number) {
  const { x, y, width, height } = (await page.locator(selector).first().boundingBox())!;
  return { x: x + across * width, y: y + down * height };
}

describeInBrowser('the plot of the playground', (visit) => {
  it('gives the values of a curve on log axes under the mouse', async () => {
    const page = await visit(linkTo({ text: `${DECAY}\nplot: { axes: { t: { log: true }, y: { log: true } } }` }));
    await settled(page);
    const tick = (await page
      .locator('#plot text[text-anchor=middle]')
      .getByText(/^(10|101)$/)
      .boundingBox())!;
    await page.mouse.move(tick.x + tick.width / 2, tick.y - 60);
    const { t, y } = await reading(page);
    expect(Math.log10(t)).toBeCloseTo(1, 1);
    expect(y * (1 + t)).toBeCloseTo(1, 3);
    await page.mouse.move(0, 0);
    await page.waitForSelector('#reading', { state: 'hidden' });
  });

  it('gives the values of a colour map under a finger, until the next touch', async () => {
    const page = await visit(linkTo({ text: HEAT }));
    await page.setViewportSize({ width: 390, height: 844 });
    await page.waitForSelector('#plot svg[width^="3"]');
    await settled(page);
    const screen = await page.context().newCDPSession(page);
    async function tap(point: { x: number; y: number }) {
      await screen.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [point] });
      await screen.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    }
    await tap(await pointIn(page, '#plot image', 0.25, 0.25));
    const { x, t, u } = await reading(page);
    expect([x, t, u]).toEqual([
      expect.closeTo(Math.PI / 4, 1),
      expect.closeTo(0.75, 1),
      expect.closeTo(Math.exp(-t) * Math.sin(x), 3),
    ]);
    await tap(await pointIn(page, 'h1', 0.5, 0.5));
    await page.waitForSelector('#reading', { state: 'hidden' });
  });

  it.each([
    [390, 844, 'turing-spots'],
    [360, 640, 'brusselator'],
    [360, 640, 'pid-loop'],
    [340, 640, 'subdiffusion'],
  ])('has a whole chart on the first screen of %i×%i, for %s', async (width, height, name) => {
    const page = await visit('#example=relaxation');
    await page.setViewportSize({ width, height });
    await page.evaluate((example) => void (location.hash = `example=${example}`), name);
    await page.waitForSelector(`[value=${name}][aria-current]`, { state: 'attached' });
    await settled(page);
    expect((await pointIn(page, '#plot rect[fill=none]', 1, 1)).y).toBeLessThan(height);
    await expect.poll(async () => Number(await page.getAttribute('#plot svg', 'width')), POLL).toBeLessThan(width);
    const rightEdges = await page.$$eval('a, button, input, select, .panel', (all) =>
      all.map((each) => each.getBoundingClientRect().right),
    );
    expect(Math.max(...rightEdges)).toBeLessThanOrEqual(width);
  });
});
