import { statSync } from 'node:fs';
import { Command } from 'commander';
import { version } from '../package.json';
import { addConvergeCommand } from './commands/converge.js';
import { addDeriveCommand } from './commands/derive.js';
import { addEquilibriaCommand } from './commands/equilibria.js';
import { addFitCommand } from './commands/fit.js';
import { addInitCommand } from './commands/init.js';
import { addListCommand } from './commands/list.js';
import { addLyapunovCommand } from './commands/lyapunov.js';
import { addResponseCommand } from './commands/response.js';
import { addSchemaCommand } from './commands/schema.js';
import { addSolveCommand } from './commands/solve.js';
import { addStabilityCommand } from './commands/stability.js';
import { addSweepCommand } from './commands/sweep.js';
import type { Host } from './host.js';
import { EXIT, reportError } from './common/errors.js';
import { explainMissingPluginOption } from './common/solver.js';

const COMMANDS = [
  addSolveCommand,
  addInitCommand,
  addListCommand,
  addDeriveCommand,
  addFitCommand,
  addSweepCommand,
  addEquilibriaCommand,
  addResponseCommand,
  addLyapunovCommand,
  addConvergeCommand,
  addStabilityCommand,
  addSchemaCommand,
];

const FIRST_STEPS = `
To begin:
  fracsolve init            write a starter file, problem.yaml
  fracsolve problem.yaml    solve it; short for fracsolve solve problem.yaml

The exit status is 0 when done, 2 for input that is refused, 3 for a solve that failed, and 130 after Ctrl-C.`;

/** No command, however misspelt, has a dot or a slash in it. */
function namesFile(word: string): boolean {
  if (word === '-' || /[./\\]/.test(word)) return true;
  try {
    return statSync(word).isFile();
  } catch {
    return false;
  }
}

/** Puts `solve` before a line that begins with a file, or that begins with an option and has a file but no command. */
function withCommand(program: Command, args: readonly string[]): readonly string[] {
  const commands = ['help', ...program.commands.map((command) => command.name())];
  const words = /^-./.test(args[0] ?? '') ? args : args.slice(0, 1);
  return words.some(namesFile) && !words.some((word) => commands.includes(word)) ? ['solve', ...args] : args;
}

/** Runs one command line, and returns its exit status. */
export async function run(args: readonly string[], host: Host): Promise<number> {
  const program = new Command('fracsolve')
    .description('Solve fractional differential equations to a tolerance.')
    .usage('[command] [file] [options]')
    .version(version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', 'print the help of a command')
    .addHelpText('after', FIRST_STEPS)
    .showHelpAfterError('Add --help for the usage.')
    .exitOverride()
    .configureOutput({ writeOut: host.out.write, writeErr: host.err.write });
  for (const addCommand of COMMANDS) addCommand(program, host);
  explainMissingPluginOption(program);
  try {
    await program.parseAsync(withCommand(program, args), { from: 'user' });
    return EXIT.done;
  } catch (error) {
    return reportError(host, error);
  }
}
