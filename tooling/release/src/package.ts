// Writes the tarball of every published package to release/. pnpm turns workspace ranges into versions, and adds LICENSE.
import { rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { publishedProjects, root, run, tarballOf } from './workspace.js';

const published = publishedProjects();
const filters = published.map(({ folder }) => `--filter=./${folder}`);
const release = join(root, 'release');

rmSync(release, { recursive: true, force: true });
run('pnpm', [...filters, 'pack', '--pack-destination', release]);
for (const project of published) console.log(relative(root, tarballOf(project)));
