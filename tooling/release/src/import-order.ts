import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import ts from 'typescript';
import type { Project } from './workspace.js';

/** A row of the table of packages in docs/architecture.md. */
export interface Row {
  readonly folder: string;
  /** The one package that it may import, where the row says "imports `core` alone". */
  readonly only?: string;
}

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** The packages that need not run in a browser. */
const NODE_ONLY = ['packages/sweep', 'apps/cli', 'apps/manual'];

export function readRows(page: string): Row[] {
  return [...page.matchAll(/^\| \[`[^`]+`\]\(\.\.\/(packages\/[\w-]+)\)(.*)$/gm)].map(([, folder, rest]) => ({
    folder,
    only: /imports `([\w-]+)` alone/.exec(rest)?.[1],
  }));
}

/** The layers of the core, from the lowest, as the same page lists them: "`contracts` < `common` < …". */
export function readLayers(page: string): string[] {
  return /(`\w+` < )+`\w+`/.exec(page)?.[0].match(/\w+/g) ?? [];
}

/** Why one project may not depend on another. An app may depend on any package. */
function orderFault(rows: readonly Row[], from: Project, to: Project): string | undefined {
  const [own, other] = [from, to].map(({ folder }) => rows.findIndex((row) => row.folder === folder));
  if (other < 0) return `${to.name} is not in the table of packages`;
  if (own < 0) return undefined;
  if (other > own) return `${to.name} is below ${from.name} in the table of packages`;
  const { only } = rows[own];
  return only && to.folder !== `packages/${only}` ? `${from.name} imports ${only} alone` : undefined;
}

function importFault(all: readonly Project[], project: Project, file: string, specifier: string): string | undefined {
  if (specifier.startsWith('.')) {
    const inside = posix.join(posix.dirname(file), specifier).startsWith(`${project.folder}/`);
    return inside ? undefined : 'it leaves the package';
  }
  if (isBuiltin(specifier)) return NODE_ONLY.includes(project.folder) ? undefined : 'the package must run in a browser';
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  // An app is bundled, with its devDependencies.
  const bundled = project.folder.startsWith('apps/') ? project.devDependencies : {};
  if (name !== project.name && !(name in { ...project.dependencies, ...project.peerDependencies, ...bundled })) {
    return `${name} is not among the dependencies`;
  }
  const target = all.find((each) => each.name === name);
  return target && !target.exports?.[`.${specifier.slice(name.length)}`] ? 'it is not a public export' : undefined;
}

/**
 * What breaks the import order in one project. Every import must be declared, and every declared package must be in a
 * row above, so both the source and the manifest obey the table.
 */
export function importFaults(
  rows: readonly Row[],
  all: readonly Project[],
  project: Project,
  sources: readonly SourceFile[],
): string[] {
  const { folder, dependencies, devDependencies, peerDependencies } = project;
  const listed = folder.startsWith('apps/') || rows.some((row) => row.folder === folder);
  const declared = { ...dependencies, ...devDependencies, ...peerDependencies };
  const faults = [
    [folder, listed ? undefined : 'it is missing from the table of packages'],
    ...all
      .filter(({ name }) => name in declared)
      .map((to) => [`${folder}/package.json`, orderFault(rows, project, to)]),
    ...sources.flatMap(({ path, text }) =>
      ts
        .preProcessFile(text)
        .importedFiles.map(({ fileName }) => [
          `${path} imports ${fileName}`,
          importFault(all, project, path, fileName),
        ]),
    ),
  ];
  return faults.filter(([, fault]) => fault).map(([place, fault]) => `${place}: ${fault}.`);
}

/**
 * The imports that reach upwards within a package. A layer is a folder or file of `src`, and `layers` names them from
 * the lowest. Every folder must be among them. The files that are not are the entry points, which stand above all.
 */
export function layerFaults(layers: readonly string[], folder: string, sources: readonly SourceFile[]): string[] {
  const layerOf = (path: string): string =>
    posix
      .relative(`${folder}/src`, path)
      .split('/')[0]
      .replace(/\.[jt]s$/, '');
  const height = (path: string): number => (layers.includes(layerOf(path)) ? layers.indexOf(layerOf(path)) : Infinity);
  return sources.flatMap(({ path, text }) => {
    const isEntry = posix.dirname(path) === `${folder}/src`;
    if (height(path) === Infinity && !isEntry) return [`${path}: ${layerOf(path)} is not among the layers.`];
    return ts
      .preProcessFile(text)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => posix.join(posix.dirname(path), fileName))
      .filter((target) => height(target) > height(path))
      .map((target) => `${path} imports ${target}: ${layerOf(target)} is above ${layerOf(path)}.`);
  });
}
