import { CONTRACT_VERSION, type Plugin } from '../contracts/plugins.js';
import type { KeyPath } from '../contracts/schema.js';
import { InputError } from '../common/errors.js';
import { isRecord } from '../schema/schema.js';
import { listWords, suggest } from '../common/text.js';

export type PluginKind = Plugin['kind'];

export type PluginOfKind<Kind extends PluginKind> = Extract<Plugin, { kind: Kind }>;

export const KIND_LABELS: Readonly<Record<PluginKind, string>> = {
  model: 'model',
  derivative: 'derivative type',
  time: 'time scheme',
  space: 'space scheme',
  spaceTime: 'space-time scheme',
};

const REQUIRED_MEMBERS: Readonly<Record<PluginKind, readonly string[]>> = {
  model: ['accepts', 'schema', 'formulate', 'defaults'],
  derivative: ['options', 'create'],
  time: ['family', 'options', 'start'],
  space: ['family', 'options', 'discretize'],
  spaceTime: ['family', 'options', 'solve'],
};

/** Refuses what is no plugin, or is one for another version of the contracts. */
export function checkPlugin(plugin: unknown): asserts plugin is Plugin {
  if (!isRecord(plugin) || typeof plugin.name !== 'string' || plugin.name === '') {
    throw new InputError('A plugin is an object with a name, a kind and a contract. See docs/plugins.md.');
  }
  const { name, kind, contract } = plugin;
  if (contract !== CONTRACT_VERSION) {
    const written = contract === undefined ? 'states no contract version' : `was built for contract ${contract}`;
    const remedy = Number(contract) > CONTRACT_VERSION ? 'Update fracsolve.' : 'Update the plugin.';
    throw new InputError(`The plugin ${name} ${written}, but this core has contract ${CONTRACT_VERSION}. ${remedy}`);
  }
  if (typeof kind !== 'string' || !Object.hasOwn(KIND_LABELS, kind)) {
    throw new InputError(`The kind of the plugin ${name} must be ${listWords(Object.keys(KIND_LABELS))}.`);
  }
  // A getter is left unread, since it is there to put off work until the plugin is used.
  const missing = REQUIRED_MEMBERS[kind as PluginKind].filter(
    (member) => !Object.getOwnPropertyDescriptor(plugin, member)?.get && plugin[member] === undefined,
  );
  if (missing.length)
    throw new InputError(`The plugin ${name} lacks ${listWords(missing, 'and')}. See docs/plugins.md.`);
}

/** The plugins of one solver. */
export class Registry {
  private readonly byName = new Map<string, Plugin>();

  add(plugin: Plugin): void {
    checkPlugin(plugin);
    const taken = this.byName.get(plugin.name);
    if (taken && plugin.replaceable) return;
    if (taken && taken !== plugin && !taken.replaceable) {
      throw new InputError(`Two plugins are named ${plugin.name}. Rename one, or leave one out.`);
    }
    this.byName.set(plugin.name, plugin);
  }

  list<Kind extends PluginKind>(kind: Kind): PluginOfKind<Kind>[] {
    return [...this.byName.values()].filter((plugin): plugin is PluginOfKind<Kind> => plugin.kind === kind);
  }

  get<Kind extends PluginKind>(kind: Kind, name: string, path?: KeyPath): PluginOfKind<Kind> {
    const plugin = this.byName.get(name);
    if (plugin?.kind === kind) return plugin as PluginOfKind<Kind>;
    const names = this.list(kind).map((each) => each.name);
    const fault = plugin
      ? `${name} is a ${KIND_LABELS[plugin.kind]}, not a ${KIND_LABELS[kind]}.`
      : `there is no ${KIND_LABELS[kind]} named "${name}".`;
    throw new InputError(`${fault} ${names.length ? suggest(name, names) : 'Register it with solver.use().'}`, {
      path,
    });
  }
}
