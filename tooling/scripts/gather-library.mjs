// An install from git gives one package, and npm would look for its @fracsolve dependencies in a registry.
// So their builds are copied into that package, where they import each other by relative paths.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';

const SCOPE = '@fracsolve/';
/** The name of one of our packages, and any subpath, where code or declarations import or augment it. */
const IMPORTED = /\b(from |import |import\(|require\(|declare module )(['"])@fracsolve\/([\w-]+)(\/[\w-]+)?\2/g;

/** Writes the built package `fracsolve`, and each of ours that it needs, to a folder of its own under dist/. */
export function gatherLibrary(root) {
  const manifestOf = (name) => JSON.parse(readFileSync(join(root, 'packages', name, 'package.json'), 'utf8'));

  function withRelativeImports(code, condition) {
    return code.replace(IMPORTED, (_, keyword, quote, name, subpath = '') => {
      const file = manifestOf(name).exports[`.${subpath}`][condition].default;
      return `${keyword}${quote}../${name}/${posix.basename(file)}${quote}`;
    });
  }

  rmSync(join(root, 'dist'), { recursive: true, force: true });
  // The loop also visits the names that it adds.
  const names = new Set(['fracsolve']);
  for (const name of names) {
    const [from, to] = [join(root, 'packages', name, 'dist'), join(root, 'dist', name)];
    mkdirSync(to, { recursive: true });
    for (const file of readdirSync(from)) {
      const condition = /\.c[jt]s$/.test(file) ? 'require' : 'import';
      writeFileSync(join(to, file), withRelativeImports(readFileSync(join(from, file), 'utf8'), condition));
    }
    for (const needed of Object.keys(manifestOf(name).dependencies ?? {}))
      if (needed.startsWith(SCOPE)) names.add(needed.slice(SCOPE.length));
  }
  writeFileSync(join(root, 'dist', 'package.json'), JSON.stringify({ type: 'module', sideEffects: false }));
}
