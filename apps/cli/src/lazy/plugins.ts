import { existsSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { isAbsolute, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Solver } from '@fracsolve/core';
import { usePluginModule } from '@fracsolve/sweep/internal';
import { resolve as resolveImport } from 'import-meta-resolve';

const MANIFEST = 'package.json';

/** The module that `specifier` names for a program in `folder`, by the rules of `import` or else those of `require`. */
function findModule(specifier: string, folder: string): string | undefined {
  const parent = pathToFileURL(join(folder, MANIFEST)).href;
  const rules = [
    () => resolveImport(specifier, parent),
    () => pathToFileURL(createRequire(parent).resolve(specifier)).href,
  ];
  for (const rule of rules) {
    try {
      const address = rule();
      if (address.startsWith('file:') && statSync(new URL(address)).isFile()) return address;
    } catch {
      // The next rule may find it.
    }
  }
  return undefined;
}

/** A file, or the entry of the package in a folder. */
function findAtPath(path: string): string | undefined {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return pathToFileURL(path).href;
  const manifest = join(path, MANIFEST);
  const { name, exports } = existsSync(manifest) ? JSON.parse(readFileSync(manifest, 'utf8')) : ({} as never);
  // Node reads `exports` only for a package that is imported by name, as a package may import itself.
  return findModule(name && exports ? name : path, path);
}

/** The address of a package that is installed for `folder`, or of the module at a path. */
export function findPlugin(name: string, folder: string): string {
  const isPath = name.startsWith('.') || isAbsolute(name);
  const address = (isPath ? undefined : findModule(name, folder)) ?? findAtPath(resolve(folder, name));
  if (!address) {
    throw new Error(
      isPath
        ? 'there is no module at this path. Check it, and build the plugin if it needs that.'
        : `no package or file of this name is found from ${folder}. Install it there, or give its path.`,
    );
  }
  return address;
}

/** Adds the plugins of the module that {@link findPlugin} finds. */
export function usePlugin(solver: Solver, name: string, folder: string): Promise<void> {
  return usePluginModule(solver, name, () => findPlugin(name, folder));
}
