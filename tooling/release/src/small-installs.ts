import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publishedProjects, root, type Project } from './workspace.js';

/** A row of the table in docs/installing.md. */
export interface SmallInstall {
  readonly purpose: string;
  readonly wanted: readonly Project[];
  /** What the row says must be installed beside them. */
  readonly beside: readonly Project[];
}

export function smallInstalls(): SmallInstall[] {
  const all = publishedProjects();
  const projectsIn = (cell: string): Project[] =>
    [...cell.matchAll(/`([\w-]+)`/g)].flatMap(([, short]) => all.filter(({ name }) => name === `@fracsolve/${short}`));
  const page = readFileSync(join(root, 'docs/installing.md'), 'utf8');
  return [...page.matchAll(/^\| (.*?) *\| (`.*?)\|(.*)\|$/gm)].map(([, purpose, wanted, beside]) => ({
    purpose,
    wanted: projectsIn(wanted),
    beside: projectsIn(beside),
  }));
}
