import type { Command } from 'commander';
import { createDefaultSolver, type Solver } from 'fracsolve';
import { collect } from './options.js';

export interface PluginFlags {
  readonly plugin?: readonly string[];
}

export function addPluginOption(command: Command): Command {
  return command.option('--plugin <name>', 'load a scheme or model from a package or a path', collect);
}

/** The built-in plugins, and the default export of each module named: a plugin, or a list of them. */
export async function loadSolver({ plugin: names = [] }: PluginFlags): Promise<Solver> {
  const solver = createDefaultSolver();
  for (const name of names) {
    const { usePlugin } = await import('../lazy/plugins.js');
    await usePlugin(solver, name, process.cwd());
  }
  return solver;
}
