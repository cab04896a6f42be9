// Starts the programs that the pages use, with no shell, so that it works alike on every system.
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import spawn from 'cross-spawn';
import { root } from '../../../apps/manual/src/places.js';

export interface Outcome {
  readonly failed: boolean;
  /** The standard output and the standard error, in the order in which a terminal shows them. */
  readonly printed: string;
}

/** The built command, as a program and its first argument. */
export const FRACSOLVE = [process.execPath, join(root, 'apps/cli/bin/fracsolve.js')];

/** A reader's environment has neither the checkout's tools nor the state of `npm run`. */
export function readersEnvironment(): NodeJS.ProcessEnv {
  const ofThisRun =
    /^(npm_(package|lifecycle|command|config_local_prefix)|INIT_CWD|NODE_(PATH|TEST_CONTEXT|ENV|OPTIONS)|FORCE_COLOR|PATH$)/i;
  const kept = Object.entries(process.env).filter(([key]) => !ofThisRun.test(key));
  const PATH = process.env.PATH?.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return { ...Object.fromEntries(kept), PATH: PATH?.join(delimiter) };
}

export function runProgram([program, ...args]: readonly string[], cwd: string): Outcome {
  const folder = mkdtempSync(join(tmpdir(), 'fracsolve-printed-'));
  const log = openSync(join(folder, 'log'), 'w');
  // `--no` keeps npx from fetching a package where the install has left no command.
  const words = program === 'npx' ? ['--no', '--', ...args] : args;
  const { status, error } = spawn.sync(program, words, { cwd, env: readersEnvironment(), stdio: ['ignore', log, log] });
  closeSync(log);
  const printed = error?.message ?? readFileSync(join(folder, 'log'), 'utf8');
  rmSync(folder, { recursive: true });
  return { failed: status !== 0, printed };
}
