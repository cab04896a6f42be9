import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import spawn from 'cross-spawn';

export const root = fileURLToPath(new URL('../../..', import.meta.url));

type Ranges = Readonly<Record<string, string>>;

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly description?: string;
  readonly private?: boolean;
  readonly exports?: Readonly<Record<string, unknown>>;
  readonly dependencies?: Ranges;
  readonly devDependencies?: Ranges;
  readonly peerDependencies?: Ranges;
}

export interface Project extends Manifest {
  /** The path from the root, such as `packages/core`. */
  readonly folder: string;
}

export function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
}

/** Every package and app. */
export function projects(): Project[] {
  return ['packages', 'apps']
    .flatMap((group) => readdirSync(join(root, group)).map((name) => `${group}/${name}`))
    .filter((folder) => existsSync(join(root, folder, 'package.json')))
    .map((folder) => ({ ...readManifest(folder), folder }));
}

export function publishedProjects(): Project[] {
  return projects().filter((project) => !project.private);
}

/** These packages, and all of ours that they depend on, directly or not. */
export function withDependencies(wanted: readonly Project[]): Project[] {
  const all = publishedProjects();
  // The loop also visits the names that it adds.
  const names = new Set(wanted.map(({ name }) => name));
  for (const name of names)
    for (const needed in all.find((project) => project.name === name)?.dependencies) names.add(needed);
  return all.filter(({ name }) => names.has(name));
}

/** The modules that a package offers, each with the name by which it is imported and its source file. */
export function entryPoints({ name, folder, exports = {} }: Project): { specifier: string; source: string }[] {
  return Object.keys(exports)
    .filter((subpath) => !subpath.endsWith('.json'))
    .map((subpath) => {
      const stem = `${folder}/src${subpath.slice(1)}`;
      const source = existsSync(join(root, `${stem}.ts`)) ? `${stem}.ts` : `${stem}/index.ts`;
      return { specifier: name + subpath.slice(1), source };
    });
}

export function tarballOf({ name, version }: Manifest): string {
  return join(root, 'release', `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);
}

/** The environment for the workspace's own tools. */
export function toolEnvironment(): NodeJS.ProcessEnv {
  const PATH = [join(root, 'node_modules', '.bin'), process.env.PATH].join(delimiter);
  return { ...process.env, PATH };
}

/**
 * Runs a program and returns its standard output. A failure throws, with all that the program wrote. On Windows npm and the
 * tools that it installs are batch files, which cross-spawn starts through a shell, with their arguments quoted.
 */
export function run(command: string, args: readonly string[], cwd = root, env = toolEnvironment()): string {
  const { status, stdout, stderr, error } = spawn.sync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  if (status === 0) return stdout;
  throw new Error(`${command} ${args.join(' ')} failed in ${cwd}:\n${error?.message ?? stdout + stderr}`);
}
