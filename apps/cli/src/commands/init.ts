import { writeFileSync } from 'node:fs';
import { withFile } from '@fracsolve/sweep/internal';
import type { Command } from 'commander';
import { builtInPlugins, InputError } from 'fracsolve';
import { suggest } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { tell } from '../common/errors.js';
import { checkOutputPath } from '../common/files.js';
import { addPluginOption, loadSolver, type PluginFlags } from '../common/solver.js';
import { outlineOf, STARTERS } from '../starters.js';

interface InitFlags extends PluginFlags {
  readonly model?: string;
}

const DEFAULT_FILE = 'problem.yaml';

/** A word as a shell needs it. */
const quoted = (word: string): string => (/^[\w@./-]+$/.test(word) ? word : JSON.stringify(word));

async function init(host: Host, file: string | undefined, flags: InitFlags): Promise<void> {
  const models = (await loadSolver(flags)).plugins('model');
  const names = models.map(({ name }) => name);
  // `fracsolve init sobolev` can only mean the model.
  const [path, name] =
    !flags.model && file && names.includes(file) ? [DEFAULT_FILE, file] : [file ?? DEFAULT_FILE, flags.model ?? 'ode'];
  const model = models.find((each) => each.name === name);
  if (!model) throw new InputError(`there is no starter for "${name}". ${suggest(name, names)}`);
  const isBuiltIn = builtInPlugins.includes(model);
  const text = isBuiltIn ? STARTERS[name] : outlineOf(model);
  if (path === '-') return host.out.write(text);
  checkOutputPath(path, ['.yaml', '.yml']);
  withFile('write', path, () => writeFileSync(path, text, { flag: 'wx' }));
  const words = [path, ...(flags.plugin ?? []).flatMap((plugin) => ['--plugin', plugin])].map(quoted);
  tell(
    host,
    `Wrote ${path}. ${isBuiltIn ? 'Solve it' : 'Fill it in, and solve it'} with: fracsolve solve ${words.join(' ')}`,
  );
}

export function addInitCommand(program: Command, host: Host): void {
  const command = program
    .command('init')
    .description('write a commented starter file')
    .argument('[file]', `the file to create, or - to print it (default: ${DEFAULT_FILE})`)
    .option('-m, --model <name>', `one of ${Object.keys(STARTERS).join(', ')}, or a plugin's (default: ode)`);
  addPluginOption(command).action((file: string | undefined, flags: InitFlags) => init(host, file, flags));
}
