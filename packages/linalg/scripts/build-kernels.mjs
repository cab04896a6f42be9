// Compiles assembly/kernels.ts to WebAssembly and embeds it in src/kernels/binary.generated.ts.
import asc from 'assemblyscript/asc';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const source = new URL('../assembly/kernels.ts', import.meta.url);
const files = ['kernels.ts', 'heap.ts', 'lines.ts', 'line-pairs.ts', 'rows.ts', 'vectors.ts'];
const target = new URL('../src/kernels/binary.generated.ts', import.meta.url);

const { error, stderr, binary } = await asc.compileString(
  Object.fromEntries(files.map((name) => [name, readFileSync(new URL(name, source), 'utf8')])),
  { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], importMemory: true, noAssert: true },
);
if (error) throw new Error(`${fileURLToPath(source)} does not compile:\n${stderr}`);

const text = `// Written by scripts/build-kernels.mjs from assembly/kernels.ts. Do not edit.
export const KERNELS_BASE64: string =
  '${Buffer.from(binary).toString('base64')}';
`;
if (!existsSync(target) || readFileSync(target, 'utf8') !== text) {
  if (process.argv.includes('--check')) throw new Error(`${fileURLToPath(target)} is out of date. Build the package.`);
  writeFileSync(target, text);
}
