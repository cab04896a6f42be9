import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { afterEach, expect, it, vi } from 'vitest';
import { distance, naiveProduct, random } from './support.js';

/** A copy of the package that has not started its kernels yet. */
async function freshLibrary() {
  vi.resetModules();
  return import('../src/index.js');
}

afterEach(() => vi.restoreAllMocks());

it('embeds the binary that the source compiles to', () => {
  const script = fileURLToPath(new URL('../scripts/build-kernels.mjs', import.meta.url));
  expect(() => execFileSync(process.execPath, [script, '--check'])).not.toThrow();
});

it('starts no WebAssembly for small work', async () => {
  const { factorDense, multiplyInto } = await freshLibrary();
  const compile = vi.spyOn(WebAssembly, 'Module');
  factorDense(30, random(900));
  multiplyInto(new Float64Array(100), random(100), random(100), 10, 10, 10);
  expect(compile).not.toHaveBeenCalled();
});

it('takes no more WebAssembly memory over ten thousand solves', async () => {
  const { factorDense, kernelStatus, withKernels } = await freshLibrary();
  const [re, im] = [random(625), random(625, 2)];
  const solve = () => factorDense(25, re, im).solveMany(2, re.slice(0, 50), im.slice(0, 50));
  withKernels('simd', solve);
  const before = kernelStatus();
  const memories = vi.spyOn(WebAssembly, 'Memory');
  for (let k = 0; k < 10_000; k++) solve();
  expect(before.backend).toBe('simd');
  expect(before.scratchBytes).toBeGreaterThan(0);
  expect(kernelStatus()).toEqual(before);
  expect(memories).not.toHaveBeenCalled();
});

it.each(['Module', 'Memory'] as const)('falls back on plain JavaScript when WebAssembly.%s throws', async (name) => {
  const { createWorkspace, kernelStatus, multiplyInto } = await freshLibrary();
  vi.spyOn(WebAssembly, name).mockImplementation(function () {
    throw new RangeError('refused');
  });
  const [a, b, out] = [random(3600), random(3600, 2), createWorkspace(3600)];
  multiplyInto(out, a, b, 60, 60, 60);
  expect(distance(out, naiveProduct(a, b, 60, 60, 60))).toBeLessThan(1e-13);
  expect(kernelStatus()).toEqual({ backend: 'plain', scratchBytes: 0 });
});

it.each([
  ['none', 0, 1],
  ['the first two', 2, 4],
])('soon stops asking for memories when it is given %s', async (_, given, mostAsked) => {
  const { createWorkspace } = await freshLibrary();
  const { Memory } = WebAssembly;
  let asked = 0;
  vi.spyOn(WebAssembly, 'Memory').mockImplementation(function (size) {
    if (++asked > given) throw new RangeError('refused');
    return new Memory(size);
  });
  for (let length = 200_000; length > 0; length -= 2000) expect(createWorkspace(length)).toHaveLength(length);
  expect(asked).toBeLessThanOrEqual(mostAsked);
});

it('restores the kernels after work that throws', async () => {
  const { kernelStatus, withKernels } = await freshLibrary();
  expect(withKernels('plain', kernelStatus).backend).toBe('plain');
  expect(() => withKernels('plain', () => JSON.parse('{'))).toThrow(SyntaxError);
  expect(kernelStatus().backend).toBe('simd');
});

it('passes over vectors alike in a workspace and in plain arrays', async () => {
  const { createWorkspace, multiplyInto } = await freshLibrary();
  const { addScaled, addToRows, isFiniteVector, largestWeighted, scaleRows } = await import('../src/internal.js');
  const [given, matrix] = [random(7 * 301), random(9)];
  const [simd, plain] = [createWorkspace(given.length), new Float64Array(given.length)].map((all) => {
    all.set(given);
    const [out, rows, row] = [all.subarray(0, 903), all.subarray(903, 1806), all.subarray(1806)];
    addToRows(out, rows, row);
    addScaled(out, -0.3, rows);
    scaleRows(out, 301, row.subarray(0, 299));
    multiplyInto(rows, matrix, out, 3, 3, 301);
    const [values, weights] = [all.slice(), row.fill(2, 0, 300).fill(1e3, 300)];
    const found = [largestWeighted(out, weights), isFiniteVector(out)];
    for (const value of [1e200, Infinity, NaN])
      found.push(largestWeighted(out.fill(value, 5, 6), weights), isFiniteVector(out));
    return { values, found };
  });
  expect(distance(simd.values, plain.values)).toBeLessThan(1e-14);
  expect(simd.found).toEqual(plain.found);
  expect(plain.found.slice(1)).toEqual([true, 2e200, true, Infinity, false, NaN, false]);
});
