// Runs a program of the manual against the source of the packages.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, vi } from 'vitest';
import { root } from '../../../apps/manual/src/places.js';

// Programs go inside the repository, where the packages' names resolve.
const programs = mkdtempSync(join(root, 'tooling/docs/.programs-'));
afterAll(() => rmSync(programs, { recursive: true }));
let count = 0;

/** A line that shows what it prints, as in `console.log(…); // 0.1234` or `console.log(…); // Γ(2.5) = 1.32934…`. */
const SHOWN = /^\s*console\.log\((.*)\); \/\/ (?:.* = (?=.*…$))?(true|false|[-−]?\d+(?:\.\d+)?(?:e-?\d+)?)…?$/gm;

/** A number may be rounded or cut short, so it may be off by one in its last digit. A whole number is rounded. */
function isShown(value: unknown, shown: string): boolean {
  if (typeof value !== 'number') return String(value) === shown;
  const [, decimals = '', exponent = '0'] = /\d+(?:\.(\d+))?(?:e(.*))?/.exec(shown) ?? [];
  const lastDigit = 10 ** (Number(exponent) - decimals.length);
  return Math.abs(value - Number(shown.replace('−', '-'))) < (decimals ? 1.01 : 0.5) * lastDigit;
}

export async function importProgram(code: string, language: string): Promise<void> {
  const file = join(programs, `${++count}.${language}`);
  const printed: [string, unknown][] = [];
  vi.stubGlobal('printed', printed);
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  writeFileSync(file, code.replace(SHOWN, 'globalThis.printed.push(["$2", $1]);'));
  await import(file).finally(() => log.mockRestore());
  for (const [shown, value] of printed)
    expect(isShown(value, shown), `The page shows ${shown} for ${value}.`).toBe(true);
}
