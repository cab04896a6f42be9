// Equilibria and responses on the built page, in a real browser.
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { describeInBrowser, POLL } from './browser.js';
import { button, curves, linkTo, saved, settled, write } from './page.js';

const WELLS = `model: ode
parameters: { alpha: 0.7, r: 1, push: 0 }
equations: ['D[alpha] x = r*x - x^3 + push', 'D[alpha] y = x - y']
initial: { x: 0.9, y: 0.9 }
time: [0, 10]`;
const LOOP = 'model: transfer-function\nparameters: { k: 2 }\ntransfer: k/(s + 1)^3';

const studies = async (page: Page) =>
  (await page.locator('#studies label:visible').allInnerTexts()).map((text) => text.trim());
const column = (page: Page, place: number) => page.locator(`#table td:nth-child(${place})`).allInnerTexts();

async function choose(page: Page, name: string) {
  await page.getByRole('radio', { name }).check();
  return settled(page);
}

async function enter(page: Page, label: string, text: string) {
  await page.getByLabel(label).fill(text);
  await page.keyboard.press('Enter');
  return settled(page);
}

describeInBrowser('the analyses of the playground', (visit) => {
  async function solved(fragment: string) {
    const page = await visit(fragment);
    expect(await settled(page)).toBe('solved');
    return page;
  }

  it('lists and draws equilibria, follows a slider, and saves them', async () => {
    const page = await solved('#example=brusselator');
    expect(await choose(page, 'Equilibria')).toBe('solved');
    // The eigenvalues at (1, 3) are at ±60°, so the critical order is 2/3.
    expect(await page.locator('#table td').allInnerTexts()).toEqual(['unstable', '0.6667', '1', '3']);
    expect(await page.innerText('#fact-search')).toMatch(/^x from .* y from /);
    const before = await curves(page);
    await page.getByRole('slider', { name: 'alpha' }).fill('0.6');
    await settled(page);
    expect(await column(page, 1)).toEqual(['stable']);
    expect(await curves(page)).not.toBe(before);
    expect(await saved(page, 'Download CSV')).toMatch(
      /^x,y,stability,critical_order,unstable_roots\n.*,stable,0\.6666/,
    );
    expect(await saved(page, 'Download SVG')).toMatch(/^<svg[^]*>stable</);
    await choose(page, 'Solution');
    expect([await page.isVisible('#table'), await page.isVisible('#comparison')]).toEqual([false, true]);
  });

  it('searches a box, and keeps what is typed there as text', async () => {
    const page = await solved(linkTo({ text: WELLS, choice: { study: 'equilibria' } }));
    expect(await column(page, 1)).toEqual(['stable', 'unstable', 'stable']);
    await enter(page, 'Search within', 'x=0.5:');
    expect(await column(page, 1)).toEqual(['stable']);
    await enter(page, 'Search within', 'x=2:3');
    expect(await page.innerText('#notes')).toContain('There may still be one');
    expect(await enter(page, 'Search within', '<b id=planted>')).toBe('declined');
    expect(await page.innerText('#solve-fault')).toContain('"<b id=planted>". Write name=lower:upper');
  });

  it('takes the response between two names, and restores it from a link', async () => {
    const page = await solved(linkTo({ text: WELLS }));
    await choose(page, 'Response');
    expect(await page.inputValue('#from')).toBe('r');
    await page.selectOption('#from', 'push');
    await page.selectOption('#to', 'y');
    await settled(page);
    await button(page, 'Share link').click();
    await page.waitForSelector('#link');

    const other = await solved(new URL(await page.inputValue('#link')).hash);
    expect([await other.inputValue('#from'), await other.innerText('#fact-rest')]).toEqual(['push', 'x = 1, y = 1']);
    const [header, ...rows] = (await saved(other, 'Download CSV')).trim().split('\n');
    expect(header).toBe('omega,re,im,magnitude,phase');
    // The response is 1/((s^α + 2)(s^α + 1)).
    const [omega, , , magnitude] = rows[rows.length >> 1].split(',').map(Number);
    const [re, im] = [Math.cos, Math.sin].map((part) => omega ** 0.7 * part(0.35 * Math.PI));
    expect(magnitude).toBeCloseTo(1 / Math.hypot(re + 2, im) / Math.hypot(re + 1, im), 7);
  });

  it('opens a transfer function in its response, unless it has a time span', async () => {
    const page = await solved(linkTo({ text: LOOP }));
    expect(await studies(page)).toEqual(['Response']);
    // At √3 rad/s the phase is −180°, and the magnitude k/8.
    expect(await page.innerText('#fact-gain-margin')).toBe('4, or 12.04 dB, at 1.7321 rad/s');
    await enter(page, 'Value of k', '4');
    expect(await page.innerText('#fact-gain-margin')).toMatch(/^2, /);
    await write(page, `${LOOP}\ntime: [0, 20]`);
    await settled(page);
    expect(await studies(page)).toEqual(['Solution', 'Response']);
    expect(await page.innerText('#notes')).toContain('Step response: final value 2, rise time 4.22');
  });

  it('says why an analysis does not apply, and offers none for a field', async () => {
    const page = await solved(linkTo({ text: WELLS.replace('+ push', '+ sin(t)') }));
    for (const name of ['Equilibria', 'Response']) {
      expect(await choose(page, name)).toBe('declined');
      expect(await page.innerText('#solve-fault')).toMatch(/on t\b/);
      expect(await page.locator('#plot svg, .cm-lintRange-error').count()).toBe(0);
      expect(await button(page, 'Download CSV').isDisabled()).toBe(true);
    }
    await write(page, "model: pde\nequations: ['u_xx = -2']\ndomain: { x: [0, 1] }");
    expect([await settled(page), await studies(page)]).toEqual(['solved', []]);
  });

  it('says so where no parameter moves a system at rest', async () => {
    const page = await solved('#example=relaxation');
    expect(await choose(page, 'Response')).toBe('declined');
    expect(await page.innerText('#solve-fault')).toContain('reaches y at the equilibrium. Add a force');
  });

  it('cancels a long search', async () => {
    const slow = Array.from({ length: 200 }, (_, k) => `mittagLeffler(-${k + 5} - x^2, 0.7)`).join(' + ');
    const text = WELLS.replace('r*x - x^3', `sin(1000*x)*cos(1000*y)*(${slow})`);
    const page = await visit(linkTo({ text, choice: { study: 'equilibria' } }));
    await page.getByRole('slider', { name: 'alpha' }).waitFor();
    await button(page, 'Cancel').click();
    expect(await settled(page)).toBe('cancelled');
    await write(page, WELLS);
    await settled(page);
    await expect.poll(() => column(page, 1), POLL).toHaveLength(3);
  });

  it('fits the width of a phone', async () => {
    const page = await solved('#example=route-to-chaos');
    await page.setViewportSize({ width: 340, height: 640 });
    for (const name of ['Equilibria', 'Response']) {
      expect(await choose(page, name)).toBe('solved');
      expect(await page.$eval('html', ({ scrollWidth }) => scrollWidth)).toBeLessThanOrEqual(340);
    }
  });
});
