import { InputError, type Plugin, type Solver } from '@fracsolve/core';

/** Adds the default export of a module to a solver: a plugin, or a list of them. `find` gives the module's URL. */
export async function usePluginModule(solver: Solver, name: string, find: () => string): Promise<void> {
  try {
    const { default: exported } = await import(find());
    // A CommonJS build of an ES module nests its default export.
    const plugins = [exported?.__esModule ? exported.default : exported].flat();
    if (plugins[0] === undefined) throw new Error('its default export must be a plugin or a list of plugins.');
    solver.use(...(plugins as Plugin[]));
  } catch (cause) {
    throw new InputError(`cannot load ${name}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}
