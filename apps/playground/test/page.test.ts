// The built page in a real browser. Every test waits for a state of the page, never for a length of time.
import { builtInPlugins, mittagLeffler } from 'fracsolve';
import { expect, it } from 'vitest';
import { describeInBrowser, POLL } from './browser.js';
import { button, curves, editorText, finalValue, linkTo, saved, settled, write } from './page.js';

const DECAY = `model: ode
parameters: { alpha: 0.5, rate: 1 }
equations:
  - D[alpha] y = -rate*y
initial: { y: 1 }
time: [0, 2]
output: { times: [0, 1, 2] }`;

describeInBrowser('the playground', (visit) => {
  async function solved(fragment: string) {
    const page = await visit(fragment);
    expect(await settled(page)).toBe('solved');
    return page;
  }

  it('solves and draws every entry of a gallery that has every model', async () => {
    const page = await solved('');
    const complaints: string[] = [];
    page.on('console', (message) => complaints.push(message.text()));
    const models = builtInPlugins.filter(({ kind }) => kind === 'model').map(({ name }) => name);
    expect((await page.locator('#examples h3').allTextContents()).sort()).toEqual(models.sort());
    for (const entry of await page.locator('#examples button').all()) {
      await entry.click();
      const title = await entry.innerText();
      expect(await settled(page), title).toBe('solved');
      expect(await page.locator('#plot svg').count(), title).toBe(1);
      expect(await page.locator('#equations > div .katex').count(), title).toBeGreaterThan(0);
      expect(await page.innerText('#notes'), title).not.toContain('Warning');
      expect(await page.locator('#sliders [type=range]').count(), title).toBeGreaterThan(0);
    }
    expect(complaints).toEqual([]);
  });

  it('follows a slider with the plot, the values and the text', async () => {
    const page = await solved(linkTo({ text: DECAY }));
    const before = await curves(page);
    expect(await finalValue(page)).toBeCloseTo(mittagLeffler(-(2 ** 0.5), 0.5), 5);
    for (const value of ['0.6', '0.7', '0.9']) await page.getByRole('slider', { name: 'alpha' }).fill(value);
    expect(await settled(page)).toBe('solved');
    expect(await finalValue(page)).toBeCloseTo(mittagLeffler(-(2 ** 0.9), 0.9), 5);
    expect(await curves(page)).not.toBe(before);
    expect(await editorText(page)).toBe(DECAY.replace('0.5', '0.9'));
  });

  it('widens a slider for a value that is typed beyond its end', async () => {
    const page = await solved(linkTo({ text: DECAY }));
    await page.getByLabel('Value of rate').fill('30');
    await page.keyboard.press('Enter');
    expect(await settled(page)).toBe('solved');
    expect(await page.getByRole('slider', { name: 'rate' }).inputValue()).toBe('30');
    expect(await finalValue(page)).toBeCloseTo(mittagLeffler(-30 * 2 ** 0.5, 0.5), 5);
  });

  it('underlines a typo and says where it is, until it is mended', async () => {
    const page = await solved('#example=relaxation');
    await write(page, DECAY.replace('-rate', '-rtae'));
    expect(await settled(page)).toBe('refused');
    expect(await page.innerText('#input-fault')).toMatch(/^Line 4, column 19: .*Did you mean rate\?/);
    expect(await page.innerText('.cm-lintRange-error')).toBe('rtae');
    expect(await button(page, 'Download CSV').isDisabled()).toBe(true);
    await button(page, 'Line 4, column 19').click();
    await page.keyboard.insertText('rate');
    await page.waitForSelector('[data-state=solved]');
    expect(await page.locator('.cm-lintRange-error, #input-fault:visible').count()).toBe(0);
  });

  it('shows the progress of a long solve, cancels it, and solves the next', async () => {
    const text = `${DECAY.replace('-rate*y', 'sin(1000*t) - y').replace('[0, 2]', '[0, 1e6]')}\nsolver: { maxSteps: 1e7 }`;
    const page = await visit(linkTo({ text }));
    await page.locator('#progress-text', { hasText: 'steps' }).waitFor();
    await button(page, 'Cancel').click();
    expect(await settled(page)).toBe('cancelled');
    await write(page, DECAY);
    expect(await settled(page)).toBe('solved');
  });

  it('cancels a solve that never stops to listen, by ending its worker', async () => {
    const slow = Array.from({ length: 300 }, (_, k) => `mittagLeffler(-${k + 5} - x*y, 0.7)`).join(' + ');
    const text = `model: time-fractional-diffusion
parameters: { alpha: 0.5 }
derivative: { type: caputo, order: alpha }
diffusion: 1
domain: { x: [0, 1], y: [0, 1] }
initial: ${slow}
time: [0, 1]
solver: { space: { scheme: central-difference, cells: 800 } }`;
    const page = await visit(linkTo({ text }));
    await page.getByRole('slider', { name: 'alpha' }).waitFor();
    const solvers = () => page.workers().filter((worker) => worker.url().includes('solving')).length;
    await expect.poll(solvers, POLL).toBe(1);
    await button(page, 'Cancel').click();
    expect(await settled(page)).toBe('cancelled');
    expect(await page.innerText('#solve-fault')).toContain('nothing of it is kept');
    await expect.poll(solvers, POLL).toBe(0);
    await button(page, 'Relaxation').click();
    expect(await settled(page)).toBe('solved');
  });

  it('draws the part of a failed solve that was computed', async () => {
    const page = await visit(linkTo({ text: DECAY.replace('D[alpha] y = -rate*y', "y' = y^2") }));
    expect(await settled(page)).toBe('failed');
    expect(await page.innerText('#solve-fault')).toContain('The plot shows the part');
    expect(await page.locator('#plot svg').count()).toBe(1);
    // The solution is 1/(1 − t).
    expect(Number((await page.innerText('#facts dt')).replace('At t = ', ''))).toBeCloseTo(1, 3);
  });

  it('compares two schemes, and restores all of it from a shared link', async () => {
    const page = await solved('#example=relaxation');
    const text = `# Größe α 🙂\n${DECAY}`;
    await write(page, text);
    await settled(page);
    await page.getByRole('slider', { name: 'rate' }).fill('1.5');
    await page.getByLabel('Second scheme', { exact: true }).selectOption({ label: 'pece' });
    await page.getByLabel('Options of the second').fill('steps: 40');
    await page.keyboard.press('Enter');
    expect(await settled(page)).toBe('solved');
    expect(await page.innerText('#fact-second')).toContain('pece (steps 40');
    expect(await page.textContent('#plot')).toContain('y (B)');
    await button(page, 'Share link').click();
    await page.waitForSelector('#link');

    const other = await solved(new URL(await page.inputValue('#link')).hash);
    expect(await editorText(other)).toBe(text.replace('rate: 1', 'rate: 1.5'));
    expect(await other.inputValue('#second-scheme')).toBe('time/pece');
    expect(await other.innerText('#fact-difference')).toBe(await page.innerText('#fact-difference'));
  });

  it('keeps the markup in a shared link as text', async () => {
    const markup = '<img src=x id=planted style="color:red">';
    const text = `${DECAY}\nevents:\n  - { name: '${markup}', when: y < 0.5 }`;
    const page = await solved(linkTo({ text, comparison: { kind: 'time', scheme: `'${markup}'`, options: '' } }));
    expect(await page.innerText('#notes')).toContain(markup);
    expect(await page.innerText('#second-fault')).toContain('<img src=x');
    expect(await editorText(page)).toBe(text);
    expect(await page.locator('#planted').count()).toBe(0);
  });

  it('says that a link is broken, and still works', async () => {
    const page = await solved(linkTo({ text: DECAY }).slice(0, -20));
    expect(await page.innerText('#notice')).toContain('damaged');
  });

  it('moves through the times of a field', async () => {
    const page = await solved('#example=fisher-front');
    const last = await curves(page);
    expect(await page.innerText('#time-label')).toBe('t = 16');
    await page.getByRole('slider', { name: 'Time' }).press('Home');
    await expect.poll(() => page.innerText('#time-label'), POLL).toBe('t = 0');
    await settled(page);
    expect(await curves(page)).not.toBe(last);
  });

  it('shows several fields and a series from a link, and saves them all', async () => {
    const text = `model: pde
equations: ['prey_t = prey_xx - prey', 'hunter_t = hunter_xx + prey']
domain: { x: [0, pi] }
initial: { prey: sin(x), hunter: 0 }
series: { total: integral(prey + hunter) }
time: [0, 1]`;
    const page = await solved(linkTo({ text }));
    expect(await page.textContent('#plot')).toMatch(/prey[^]*hunter[^]*total/);
    expect(await page.innerText('#fact-final')).toMatch(/^total = 0\.73575\d+, prey from .*, hunter from /);
    await page.selectOption('#field', 'hunter');
    await expect.poll(() => page.textContent('#plot'), POLL).not.toContain('prey');
    expect(await saved(page, 'Download CSV')).toMatch(/^t,x,prey,hunter,total\n/);
  });

  it('shows a steady problem with no controls of time', async () => {
    const text = "model: pde\nequations: ['u_xx = -2']\ndomain: { x: [0, 1] }\nseries: { average: mean(u) }";
    const page = await solved(linkTo({ text }));
    expect(await page.innerText('#facts')).toMatch(/^Steady state\s+average = 0\.1666667, u from 0 to 0\.25/);
    expect(await page.locator('#plot svg').count()).toBe(1);
    expect(await page.locator('#view :is(input, select, button):visible').count()).toBe(0);
  });

  it('draws a phase plane on request', async () => {
    const page = await solved('#example=epidemic');
    expect(await page.textContent('#plot')).not.toContain('Phase plane');
    await page.getByRole('checkbox', { name: 'Phase plane' }).check();
    await settled(page);
    expect(await page.textContent('#plot')).toContain('Phase plane');
  });

  it('follows the plot block, and saves the picture in its size', async () => {
    const plot = 'plot: { title: Decay, width: 85 mm, axes: { t: { label: Time, unit: s } } }';
    const page = await solved(linkTo({ text: `${DECAY}\n${plot}` }));
    expect(await page.textContent('#plot')).toMatch(/Decay[^]*Time \(s\)/);
    expect(Number(await page.getAttribute('#plot svg', 'width'))).toBeGreaterThan(500);
    expect(await saved(page, 'Download SVG')).toMatch(/^<svg [^>]*width="85mm"/);
    await write(page, `${DECAY}\n${plot.replace('{ t:', '{ time:')}`);
    await expect.poll(() => page.innerText('body'), POLL).toContain('no axis shows "time"');
  });

  it('downloads the values at the output times, and the picture', async () => {
    const page = await solved(linkTo({ text: DECAY }));
    const [header, ...rows] = (await saved(page, 'Download CSV')).trim().split('\n');
    expect([header, ...rows.map((row) => row.split(',')[0])]).toEqual(['t,y', '0', '1', '2']);
    expect(Number(rows[1].split(',')[1])).toBeCloseTo(mittagLeffler(-1, 0.5), 5);
    expect(await saved(page, 'Download SVG')).toMatch(/^<svg xmlns[^]*<path [^]*<\/svg>/);
  });

  it('shows the estimate of the error, and whether the result was checked', async () => {
    const page = await solved(linkTo({ text: `${DECAY}\nsolver: { time: { scheme: pece, steps: 400 } }` }));
    const [, estimate] = /error ≈ (\S+) · checked$/.exec(await page.innerText('.status'))!;
    expect(Number(estimate)).toBeGreaterThan(Math.abs((await finalValue(page)) - mittagLeffler(-(2 ** 0.5), 0.5)));
    expect(await page.innerText('#fact-error')).toContain(`about ${estimate}. The result is checked.`);
    await write(page, `${DECAY}\nsolver: { verify: false }`);
    await settled(page);
    expect(await page.innerText('#fact-error')).toBe('No estimate. The result is not checked.');
  });
});
