// The interpreters that run the blocks in Python and MATLAB, where they are installed.
import { tmpdir } from 'node:os';
import { runProgram } from './programs.js';

interface Interpreter {
  /** Commands that run the code which follows them. The first that passes the probe is taken. */
  readonly commands: readonly (readonly string[])[];
  readonly probe: string;
  readonly needs: string;
}

const INTERPRETERS: Readonly<Record<string, Interpreter>> = {
  python: {
    commands: ['/usr/bin/python3', 'python3', 'python'].map((program) => [program, '-c']),
    probe: 'import numpy',
    needs: 'Python 3 with NumPy',
  },
  matlab: {
    commands: [['octave-cli', '--norc', '--quiet', '--no-history', '--eval']],
    probe: "jsondecode('1');",
    needs: 'Octave 7 or later',
  },
};

const found = new Map<string, readonly string[] | undefined>();

/** The command that runs code in this language. Where there is none, it says so once. */
export function interpreterOf(language: string): readonly string[] | undefined {
  if (!found.has(language)) {
    const { commands, probe, needs } = INTERPRETERS[language];
    const command = commands.find((each) => !runProgram([...each, probe], tmpdir()).failed);
    if (!command) process.stderr.write(`Skipped the examples in ${language}, which need ${needs}.\n`);
    found.set(language, command);
  }
  return found.get(language);
}
