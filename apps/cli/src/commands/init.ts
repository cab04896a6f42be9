import { writeFileSync } from 'node:fs';
import { withFile } from '@fracsolve/sweep/internal';
import type { Command } from 'commander';
import { InputError } from 'fracsolve';
import { suggest } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { tell } from '../common/errors.js';
import { checkOutputPath } from '../common/files.js';
import { STARTERS } from '../starters.js';

function init(host: Host, path: string, model: string): void {
  const models = Object.keys(STARTERS);
  if (!models.includes(model)) throw new InputError(`there is no starter for "${model}". ${suggest(model, models)}`);
  if (path === '-') return host.out.write(STARTERS[model]);
  checkOutputPath(path, ['.yaml', '.yml']);
  withFile('write', path, () => writeFileSync(path, STARTERS[model], { flag: 'wx' }));
  tell(host, `Wrote ${path}. Solve it with: fracsolve solve ${/^[\w./-]+$/.test(path) ? path : JSON.stringify(path)}`);
}

export function addInitCommand(program: Command, host: Host): void {
  program
    .command('init')
    .description('write a commented starter file')
    .argument('[file]', 'the file to create, or - to print it (default: problem.yaml)')
    .option('-m, --model <name>', `one of ${Object.keys(STARTERS).join(', ')} (default: ode)`)
    .action((file: string | undefined, { model }: { model?: string }) => {
      // `fracsolve init sobolev` can only mean the model.
      if (!model && file && Object.hasOwn(STARTERS, file)) init(host, 'problem.yaml', file);
      else init(host, file ?? 'problem.yaml', model ?? 'ode');
    });
}
