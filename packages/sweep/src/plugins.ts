import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, type Plugin, type Solver } from '@fracsolve/core';

const TYPESCRIPT = /\.[cm]?tsx?$/;

/** Node 20 runs no TypeScript. Later ones run some, but no enum, nothing installed, and no import of `./a.js` for `a.ts`. */
const NEEDS_COMPILING = /^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_\w*TYPE\w*|MODULE_NOT_FOUND)$/;

async function importPlugin(address: string): Promise<{ default?: { __esModule?: boolean; default?: unknown } }> {
  try {
    return await import(address);
  } catch (cause) {
    if (!TYPESCRIPT.test(address) || !NEEDS_COMPILING.test((cause as NodeJS.ErrnoException)?.code ?? '')) throw cause;
    const source = relative('.', fileURLToPath(address));
    const [from, to] = [source, source.replace(TYPESCRIPT, '.mjs')].map((path) =>
      /^[\w./-]+$/.test(path) ? path : JSON.stringify(path),
    );
    const command = `npx esbuild ${from} --bundle --packages=external --format=esm --outfile=${to}`;
    throw new Error(`Node cannot run this TypeScript. Compile it, and load ${to} in its place:\n  ${command}`, {
      cause,
    });
  }
}

/** Adds the default export of a module to a solver: a plugin, or a list of them. `find` gives the module's URL. */
export async function usePluginModule(solver: Solver, name: string, find: () => string): Promise<void> {
  try {
    const { default: exported } = await importPlugin(find());
    // A CommonJS build of an ES module nests its default export.
    const plugins = [exported?.__esModule ? exported.default : exported].flat();
    if (plugins[0] === undefined) throw new Error('its default export must be a plugin or a list of plugins.');
    solver.use(...(plugins as Plugin[]));
  } catch (cause) {
    throw new InputError(`cannot load ${name}: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}
