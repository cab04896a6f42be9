import { basename } from 'node:path';
import { format } from 'prettier';
import { markdownTable } from '../../../config/markdown.js';
import type { ApiItem, ApiModule, PackageApi } from './extract.js';

const HIDDEN = 'Types that are used but not exported';
const GROUPS: readonly ApiItem['group'][] = ['Functions', 'Classes', 'Constants', 'Types', HIDDEN];

export const pageName = ({ project }: PackageApi): string => basename(project.folder);

const oneLine = (code: string): string => code.replace(/\s*\n\s*/g, ' ');

/** One line for each declaration, so that a diff names what changed. */
export function renderSnapshot({ modules, augmentations }: PackageApi): string {
  const sections = modules.map(({ specifier, items, reexports }) => [
    `# ${specifier}`,
    ...reexports.map((from) => `export * from ${from}`),
    ...items.map(({ name, group, bare }) => `${name}${group === HIDDEN ? ' (not exported)' : ''}: ${oneLine(bare)}`),
  ]);
  if (augmentations.length) sections.push(['# augmentations', ...augmentations.map(oneLine)]);
  return sections.map((lines) => `${lines.join('\n')}\n`).join('\n');
}

async function codeBlock(code: string): Promise<string> {
  const options = { parser: 'typescript', filepath: 'api.d.ts', singleQuote: true, printWidth: 120 };
  return `\`\`\`ts\n${await format(code, options)}\`\`\``;
}

/** A doc comment as Markdown. Outside code, the stars and brackets of a formula stay as they are. */
function prose(comment: string): string {
  const text = comment.replace(/\{@link ([^}]+)\}/g, '`$1`').replace(/^@throws /gm, '\nThrows ');
  return text.replace(/^ {4}.*$|`[^`]*`|[*<[]|(?<![a-z\d])_|_(?![a-z\d])/gim, (part) =>
    part.length > 1 ? part : `\\${part}`,
  );
}

async function renderModule({ specifier, items, reexports }: ApiModule, isMain: boolean): Promise<string[]> {
  const parts = isMain ? [] : [`# ${specifier}`];
  const links = reexports.map((from) => `[\`${from}\`](${basename(from)}.md)`);
  if (links.length) parts.push(`It also exports everything of ${links.join(', ')}.`);
  for (const group of GROUPS) {
    const members = items.filter((item) => item.group === group && !item.deprecated);
    if (members.length) parts.push(`## ${group}`);
    for (const { name, comment, code } of members) parts.push(`### ${name}`, prose(comment), await codeBlock(code));
  }
  return parts;
}

export async function renderPage({ project, modules, augmentations }: PackageApi): Promise<string> {
  const parts = [`# ${project.name}`, `${project.description}. [All packages](README.md).`];
  for (const [index, module] of modules.entries()) parts.push(...(await renderModule(module, index === 0)));
  if (augmentations.length) {
    const code = augmentations.map((each) => `declare ${each}`).join('\n');
    parts.push('## Additions to the types of the core', await codeBlock(code));
  }
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}

export function renderIndex(apis: readonly PackageApi[]): string {
  const link = (api: PackageApi): string => `[\`${api.project.name}\`](${pageName(api)}.md)`;
  const table = markdownTable(
    ['Package', 'Holds'],
    apis.map((api) => [link(api), api.project.description ?? '']),
  );
  const intro = '`npm run api` generates these pages from the doc comments. Start with [the library](../library.md).';
  return `# API reference\n\n${intro}\n\n${table}\n`;
}
