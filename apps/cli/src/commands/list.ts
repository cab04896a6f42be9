import type { Command } from 'commander';
import {
  InputError,
  modelKeys,
  type Model,
  type Plugin,
  type PluginKind,
  type SchemeKind,
  type Solver,
} from 'fracsolve';
import { suggest } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { addPluginOption, loadSolver, type PluginFlags } from '../common/solver.js';

const HEADINGS: Readonly<Record<PluginKind, string>> = {
  model: 'Models',
  derivative: 'Derivative types',
  time: 'Time schemes',
  space: 'Space schemes',
  spaceTime: 'Space-time schemes',
};

const SCHEME_KINDS: readonly SchemeKind[] = ['time', 'space', 'spaceTime'];

type Entry = readonly [label: string, text: string];

/** Wraps text so that its lines begin where the head ends. */
function hanging(head: string, text: string, width: number): string {
  const lines = [head];
  for (const word of text.split(' ')) {
    const line = lines[lines.length - 1];
    if (line.length > head.length && line.length + 1 + word.length > width)
      lines.push(`${' '.repeat(head.length)} ${word}`);
    else lines[lines.length - 1] = `${line} ${word}`;
  }
  return `${lines.join('\n').trimEnd()}\n`;
}

function entryLines(entries: readonly Entry[], width: number): string {
  const labelWidth = Math.max(9, ...entries.map(([label]) => label.length));
  return entries.map(([label, text]) => hanging(`    ${label.padEnd(labelWidth)} `, text, width)).join('');
}

const accepts = (model: Model, kind: SchemeKind, family: string): boolean =>
  model.accepts[kind]?.includes(family) ?? false;

/** What a model takes, or what takes a scheme. */
function pairings(solver: Solver, plugin: Plugin): Entry[] {
  if (plugin.kind === 'derivative') return [];
  const names = (some: readonly Plugin[], all: readonly Plugin[], whole: string): string =>
    some.length === all.length ? whole : some.map(({ name }) => name).join(', ') || 'none';
  if (plugin.kind !== 'model') {
    const models = solver.plugins('model');
    const takers = models.filter((model) => accepts(model, plugin.kind, plugin.family));
    return [['for', `${names(takers, models, 'every model')} (family ${plugin.family})`]];
  }
  const schemes = SCHEME_KINDS.flatMap((kind): Entry[] => {
    const taken = solver.plugins(kind).filter((scheme) => accepts(plugin, kind, scheme.family));
    return taken.length ? [[kind, names(taken, kind === 'time' ? solver.plugins(kind) : [], 'every time scheme')]] : [];
  });
  return [['equation', plugin.equation], ...schemes];
}

/** The keys of a model, or the options of any other plugin: by name and default, or in full. */
function keys(plugin: Plugin, full: boolean): Entry[] {
  const entries = Object.entries((plugin.kind === 'model' ? modelKeys(plugin) : plugin.options).keys ?? {});
  const valueText = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  if (!full) {
    const brief = entries.map(([key, { fallback }]) =>
      fallback === undefined || typeof fallback === 'object' ? key : `${key}=${valueText(fallback)}`,
    );
    return brief.length ? [[plugin.kind === 'model' ? 'keys' : 'options', brief.join(', ')]] : [];
  }
  return entries.map(([key, { description = '', expected, optional, fallback }]) => {
    const need = fallback === undefined ? (optional ? 'Optional' : 'Required') : `Default ${valueText(fallback)}`;
    return [key, `${description} ${need}; ${expected}.`.trimStart()];
  });
}

function describe(solver: Solver, plugin: Plugin, full: boolean, width: number): string {
  const heading = `  ${plugin.name}\n${hanging('   ', plugin.summary ?? '', width)}`;
  const groups = full
    ? [pairings(solver, plugin), keys(plugin, true)]
    : [[...pairings(solver, plugin), ...keys(plugin, false)]];
  return heading + groups.map((entries) => entryLines(entries, width)).join('\n');
}

function listing(solver: Solver, name: string | undefined, width: number): string {
  const kinds = Object.keys(HEADINGS) as PluginKind[];
  if (name === undefined) {
    const sections = kinds.map((kind) =>
      [`${HEADINGS[kind]}\n`, ...solver.plugins(kind).map((plugin) => describe(solver, plugin, false, width))].join(
        '\n',
      ),
    );
    return `${sections.join('\n')}\nfracsolve list NAME explains each key or option.\n`;
  }
  const plugins = kinds.flatMap((kind) => solver.plugins(kind));
  const plugin = plugins.find((each) => each.name === name);
  if (plugin) return describe(solver, plugin, true, width);
  const names = plugins.map((each) => each.name);
  throw new InputError(`there is no model, derivative type or scheme named "${name}". ${suggest(name, names)}`);
}

export function addListCommand(program: Command, host: Host): void {
  const command = program
    .command('list')
    .description('list the models and schemes, their options, and what takes what')
    .argument('[name]', 'a model, derivative type or scheme to explain in full');
  addPluginOption(command).action(async (name: string | undefined, flags: PluginFlags) => {
    host.out.write(listing(await loadSolver(flags), name, Math.min(host.out.columns, 120)));
  });
}
