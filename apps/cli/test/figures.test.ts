import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { fracsolve, HEAT, scratch, SQUARE } from './helpers.js';

const BLOCK = `${SQUARE}plot:
  title: Growth
  width: 85 mm
  axes:
    t: { label: Time, unit: s, max: 2*k }
    y: { label: Δφ, unit: µm^2 }
`;

/** The text of each compressed stream in a PDF. */
function streamsOf(pdf: Buffer) {
  const found = pdf.toString('latin1').matchAll(/FlateDecode[^>]*>>\nstream\n([^]*?)\nendstream/g);
  return Array.from(found, ([, bytes]) => inflateSync(Buffer.from(bytes, 'latin1')).toString('latin1')).join('\n');
}

test('the block styles files and the terminal, and flags override it one setting at a time', async () => {
  const { path, read, write } = scratch();
  const file = write('p.yaml', BLOCK);
  expect((await fracsolve('solve', file)).out).toMatch(/^Growth\n[^]*Δφ \(µm²\)[^]*Time \(s\)/);
  await fracsolve('solve', file, '--unit', 't=ms', '--title', '', '-p', path('r.svg'));
  expect(read('r.svg')).toMatch(/width="85mm"[^]*>Time \(ms\)</);
  expect(read('r.svg')).not.toMatch(/Growth|adaptive/);
});

test('converge and stability have quantities of their own', async () => {
  const { path, read, write } = scratch();
  await fracsolve('converge', write('p.yaml', BLOCK), '--label', 'difference=Change', '-p', path('c.svg'));
  expect(read('c.svg')).toContain('>Change<');
  expect(read('c.svg')).not.toMatch(/Time|Δφ/);
  await fracsolve('stability', '--alpha', '0.5', '--limits', 're=-40:10', '-p', path('s.svg'));
  expect(read('s.svg')).toContain('>−40<');
});

describe('a PNG', () => {
  async function png(...flags: string[]) {
    const { path, write } = scratch();
    const { err } = await fracsolve('solve', write('p.yaml', BLOCK), '-q', '-p', path('r.png'), ...flags);
    const bytes = readFileSync(path('r.png'));
    const dpi = Math.round(bytes.readUInt32BE(bytes.indexOf('pHYs') + 4) * 0.0254);
    return { err, bytes, size: [bytes.readUInt32BE(16), bytes.readUInt32BE(20), dpi] };
  }

  test('has the pixels of its size, and records its resolution', async () => {
    const print = await png('--height', '2in');
    expect(print.size).toEqual([1004, 600, 300]);
    // The chunk for 300 dpi, with its checksum, as other programs write it.
    expect(print.bytes.toString('hex')).toContain('7048597300002e2300002e230178a53f76');
    expect((await png('--width', '500', '--height', '400')).size).toEqual([500, 400, 96]);
  });

  test('draws Greek letters and signs, and warns of a character that it cannot draw', async () => {
    const [alpha, beta, nabla, lost] = await Promise.all(
      ['α', 'β', '∇', '温'].map((title) => png('--title', title, '--dpi', '72')),
    );
    expect(new Set([alpha, beta, nabla, lost].map(({ bytes }) => bytes.toString('hex'))).size).toBe(4);
    expect([alpha.err, nabla.err, lost.err]).toEqual(['', '', expect.stringContaining('shows boxes for 温')]);
  });
});

test('a PDF has the size of the figure, and its letters as text in embedded fonts', async () => {
  const { path, write } = scratch();
  await fracsolve('solve', write('p.yaml', BLOCK), '--height', '2in', '--note', '∇ ° ± (a) \\', '-p', path('r.pdf'));
  const pdf = readFileSync(path('r.pdf'));
  expect(pdf.toString('latin1')).toMatch(/MediaBox \[0 0 240\.94\d* 144\][^]*FontFile2/);
  expect(pdf.toString('latin1')).not.toMatch(/Helvetica|Subtype \/Image/);
  for (const character of 'Δφµ∇°±(\\')
    expect(streamsOf(pdf)).toContain(`<${character.charCodeAt(0).toString(16).padStart(4, '0')}>`);
});

test('the built command writes a heat map as PNG and PDF, with the fonts that it ships', () => {
  const { folder, path } = scratch();
  const command = fileURLToPath(new URL('../bin/fracsolve.js', import.meta.url));
  const args = [command, 'solve', '-', '-q', '--dpi', '72', '-p', 'r.png', '-p', 'r.pdf'];
  const { status, stderr } = spawnSync(process.execPath, args, { input: HEAT, cwd: folder, encoding: 'utf8' });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(readFileSync(path('r.pdf'), 'latin1')).toContain('/Subtype /Image');
  expect(readFileSync(new URL('../dist/fonts/regular.licence.txt', import.meta.url), 'utf8')).toContain('Open Font');
});

describe('a fault is refused with its place', () => {
  test.each([
    ['plot: { titel: A }', [], /p\.yaml:8:9: unknown key "titel"\. Did you mean title/],
    ['plot: { axes: { z: { log: true } } }', [], /p\.yaml:8:17: no axis shows "z"\. Use t, y/],
    ['plot: { axes: { y: { min: 2, max: 1 } } }', [], /p\.yaml:8:27: the limits of y must rise/],
    ['plot: { width: 5 mm }', [], /p\.yaml:8:16: 5 mm is outside the limits/],
    ['plot: { axes: { y: { log: true } } }', ['--limits', 'y=0:1'], /--limits: the log axis of y cannot reach 0/],
    ['', ['--label', 'Time'], /Name the quantity first/],
    ['', ['--unit', 'z=m'], /--unit: no axis shows "z"/],
    ['', ['--limits', 't=1'], /Write lower:upper/],
    ['', ['--log', 't', '--linear', 't'], /both name t/],
    ['', ['--font-size', '100'], /--font-size: 100 is outside/],
  ])('before the solve: %s %j', async (block, flags, message) => {
    const { path, write } = scratch();
    const { status, err } = await fracsolve('solve', write('p.yaml', SQUARE + block), '-o', path('r.csv'), ...flags);
    expect([status, err, existsSync(path('r.csv'))]).toEqual([2, expect.stringMatching(message), false]);
  });

  test.each([
    ['plot: { axes: { y: { min: 50 } } }', [], /p\.yaml:8:27: y runs from 0 to 4/],
    ['', ['--set', 'parameters.k=0', '--log', 'y'], /--log: y runs from 0 to 0/],
    ['', ['--height', '25mm'], /--height: this height leaves the charts no room/],
    ['', ['--log', 'error'], /--log: no axis shows "error"/],
  ])('after the numbers are saved: %s %j', async (block, flags, message) => {
    const { path, write } = scratch();
    const files = ['-o', path('r.csv'), '-p', path('r.svg')];
    const { status, err } = await fracsolve('solve', write('p.yaml', SQUARE + block), ...files, ...flags);
    expect([status, err, existsSync(path('r.csv'))]).toEqual([2, expect.stringMatching(message), true]);
  });
});
