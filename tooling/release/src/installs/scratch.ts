import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { readersEnvironment } from '../../../docs/src/programs.js';
import { run } from '../workspace.js';

/** At t = 1 the solution is 0.42758, and for alpha = 1 it is 0.36788. */
export const RELAXATION = `
model: ode
parameters: { alpha: 0.5 }
equations: ['D[alpha] y = -y']
initial: { y: 1 }
time: [0, 1]
`;

const scratch = mkdtempSync(join(tmpdir(), 'fracsolve-installs-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** A folder outside the checkout, with these files. What is not text is written as JSON. */
export function folderWith(name: string, files: Readonly<Record<string, unknown>>): string {
  const folder = join(scratch, name);
  mkdirSync(folder, { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), typeof content === 'string' ? content : JSON.stringify(content));
  }
  return folder;
}

/** Runs a program with nothing of this checkout in its environment: not its tools, nor the state of `npm run`. */
export function runAsUser(command: string, args: readonly string[], cwd: string): string {
  return run(command, args, cwd, readersEnvironment());
}

export function install(folder: string, ...specifiers: string[]): void {
  runAsUser('npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...specifiers], folder);
}
