import { Option, type Command } from 'commander';
import { createDefaultSolver, InputError, type Solver } from 'fracsolve';
import { collect } from './options.js';

export interface PluginFlags {
  readonly plugin?: readonly string[];
}

export function addPluginOption(command: Command): Command {
  return command.option('--plugin <name>', 'load a scheme, model or derivative type from a package or a path', collect);
}

/** Why a command has no use for a plugin, and what to do instead. */
const WITHOUT_PLUGINS: Readonly<Record<string, string>> = {
  derive:
    "its rules for samples exist for the built-in types alone. Choose one with --type, or use the plugin's type in a problem file.",
  stability:
    "it draws from the formulas of the built-in schemes, which a plugin does not state. Try a plugin's steps with fracsolve converge.",
};

/** Makes the commands that cannot use `--plugin` say why, where Commander would only call the option unknown. */
export function explainMissingPluginOption(program: Command): void {
  for (const command of program.commands) {
    const reason = WITHOUT_PLUGINS[command.name()];
    if (!reason) continue;
    command.addOption(new Option('--plugin <name>').hideHelp()).on('option:plugin', () => {
      throw new InputError(`${command.name()} takes no plugin: ${reason}`);
    });
  }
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
