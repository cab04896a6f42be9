// Tables that are dropped on the built page, in a real browser.
import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, it } from 'vitest';
import { workbook } from '../../../packages/data/test/workbooks.js';
import { describeInBrowser, POLL } from './browser.js';
import { button, editorText, finalValue, linkTo, saved, settled } from './page.js';

const RAMP = `model: ode\nequations: y' = u\ninitial: 0\ntime: [0, 2]`;

const example = (name: string) => readFileSync(new URL(`../../../examples/data/${name}`, import.meta.url), 'utf8');

/** Drops files on the editor, which would paste them if the page let it. */
async function drop(page: Page, files: Record<string, string>) {
  const dataTransfer = await page.evaluateHandle((given) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(given)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent('.cm-content', 'dragenter', { dataTransfer });
  expect(await page.isVisible('#drop-hint')).toBe(true);
  await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
}

/** Fits these parameters, and returns the value and the standard error of each. */
async function fit(page: Page, names: string[]) {
  for (const name of names) await page.getByRole('checkbox', { name, exact: true }).check();
  await button(page, 'Fit').click();
  expect(await settled(page)).toBe('solved');
  const rows = await page.$$eval('#fit-values tbody tr', (all) =>
    all.map((row) => [...row.children].map((cell) => cell.textContent)),
  );
  return Object.fromEntries(rows.map(([name, ...numbers]) => [name, numbers.map(Number)]));
}

/** The tables of the examples were made from known values, with noise. */
function expectFound(fitted: Record<string, number[]>, truth: Record<string, number>) {
  for (const [name, value] of Object.entries(truth)) {
    const [found, error] = fitted[name];
    expect(Math.abs(found - value), name).toBeLessThan(4 * error);
    expect(error, name).toBeLessThan(value / 20);
  }
}

describeInBrowser('a table on the playground', (visit) => {
  it('is fitted in time, warns of a poor fit, and gives its values to the file', async () => {
    const page = await visit('#example=relaxation');
    await drop(page, { 'relaxation.csv': example('relaxation.csv') });
    await button(page, 'Fit').click();
    expect(await page.innerText('#table-fault')).toContain('Tick the parameters');
    await fit(page, ['alpha']);
    expect(await page.innerText('#fit-warnings')).toContain('follow a pattern');
    const fitted = await fit(page, ['rate']);
    expectFound(fitted, { alpha: 0.7, rate: 1.5 });
    expect(await page.textContent('#plot')).toMatch(/data[^]*fit[^]*residual/);
    expect(await saved(page, 'Download CSV')).toMatch(/^t,y,y_fit,y_residual\n0.2,0.6226,/);

    await button(page, 'Put the values in the file').click();
    await settled(page);
    expect(Number(/rate: (\S+)/.exec(await editorText(page))![1])).toBeCloseTo(fitted.rate[0], 2);
    expect(Number(await page.getByLabel('Value of alpha').inputValue())).toBeCloseTo(fitted.alpha[0], 3);
    await button(page, 'Close the fit').click();
    await settled(page);
    expect(await page.textContent('#plot')).not.toContain('residual');
  });

  it('is fitted as a spectrum, within bounds, and is declined where it does not suit', async () => {
    const page = await visit('#example=impedance');
    await drop(page, { 'impedance.csv': example('impedance.csv') });
    expectFound(await fit(page, ['R0', 'R1', 'Q', 'n', 'W']), { R0: 0.015, R1: 0.012, Q: 3.5, n: 0.82, W: 0.002 });
    expect(await page.textContent('#plot')).toContain('Re Z (Ohm)');
    await page.getByText('Options of the fit').click();
    await page.getByLabel('Bounds').fill('n=0.9:1');
    await fit(page, []);
    expect(await page.innerText('#fit-values')).toMatch(/0\.90*, at its lower bound/);

    await drop(page, { 'other.tsv': 't\ta\tb\n0\t1\t2\n1\t2\t3\n' });
    await page.locator('#table-summary', { hasText: '2 rows of t, a, b' }).waitFor();
    await button(page, 'Fit').click();
    expect(await settled(page)).toBe('declined');
    expect(await page.innerText('#solve-fault')).toMatch(/^Cannot fit: other.tsv.*--columns/);
    expect(await page.getByLabel('--columns').isVisible()).toBe(true);
  });

  it('is fitted as the spectrum of a system, between the two ends of its response', async () => {
    const text = "model: ode\nparameters: { k: 1, push: 0 }\nequations: y' = push - k*y\ninitial: 0\ntime: [0, 1]";
    // The response is 1/(k + iω), here for k = 2.
    const rows = [0.5, 1, 2, 4, 8].map((omega) => [omega, 2 / (4 + omega ** 2), -omega / (4 + omega ** 2)]);
    const page = await visit(linkTo({ text, choice: { study: 'response', from: 'push' } }));
    await settled(page);
    await drop(page, { 'wave.csv': ['omega (rad/s),re,im', ...rows].join('\n') });
    expect((await fit(page, ['k'])).k[0]).toBeCloseTo(2, 5);
    await button(page, 'Remove').click();
    await settled(page);
    expect(await page.isVisible('#fitted')).toBe(false);
  });

  it('becomes an input, and is left out of a link, which says so and asks for it', async () => {
    const files = { 'my 2" ramp.csv': 't;speed (m/s)\n0;0\n2;3,5\n' };
    const page = await visit(linkTo({ text: RAMP }));
    await drop(page, files);
    await page.getByLabel('Name of the input').fill('u');
    await button(page, 'Use as input').click();
    expect(await settled(page)).toBe('solved');
    expect(await finalValue(page)).toBeCloseTo(3.5, 6);
    await button(page, 'Share link').click();
    await page.waitForSelector('#link');
    expect(await page.innerText('#notice')).toContain('no table: send my 2" ramp.csv');

    const other = await visit(new URL(await page.inputValue('#link')).hash);
    expect(await settled(other)).toBe('refused');
    expect(await other.innerText('#input-fault')).toContain('the page has no table my 2" ramp.csv');
    await drop(other, files);
    await other.waitForSelector('[data-state=solved]');
    await button(other, 'Remove').click();
    await other.waitForSelector('[data-state=refused]');
  });

  it('serves as the input and the data of a problem file that is dropped with it', async () => {
    const page = await visit('');
    await drop(page, { 'cell.yaml': example('cell.yaml'), 'cell.csv': example('cell.csv') });
    expectFound(await fit(page, ['alpha', 'R', 'C']), { alpha: 0.7, R: 0.05, C: 40 });
    expect(await editorText(page)).toBe(example('cell.yaml'));
  });

  it("has the library's message for a fault, and the option that it names", async () => {
    const page = await visit('');
    await drop(page, { 'doubt.csv': 't;y\n1;1,250\n2;2,500\n' });
    await expect.poll(() => page.innerText('#table-fault'), POLL).toMatch(/^doubt.csv: row 2.*--decimal/);
    await page.getByLabel('--decimal').selectOption('comma');
    await page.locator('#table-summary', { hasText: '2 rows of t, y' }).waitFor();
    expect(await page.isVisible('#table-fault')).toBe(false);
  });

  it('comes from a large workbook by the button, whose reader is loaded only then', async () => {
    const page = await visit(
      linkTo({ text: RAMP.replace('equations', 'inputs: { u: { file: logs/Prüfung.xlsx } }\nequations') }),
    );
    await settled(page);
    const loaded: string[] = [];
    page.context().on('request', (request) => loaded.push(request.url()));
    // A sheet of over half a megabyte is one that the reader would unpack in a worker of its own.
    const rows = Array.from({ length: 10_001 }, (_, k) => [k / 5000, 3]);
    const buffer = Buffer.from(workbook({ log: [['t', 'u'], ...rows] }));
    const [picker] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Add a table').click()]);
    await picker.setFiles({ name: 'Prüfung.xlsx'.normalize('NFD'), mimeType: 'application/octet-stream', buffer });
    await page.waitForSelector('[data-state=solved]');
    expect(await finalValue(page)).toBeCloseTo(6, 6);
    expect(loaded.join()).toContain('/universal-');
  });
});
