// The text of the gallery: for each example its words, its equations, its picture and its file.
import { posix } from 'node:path';
import { createDefaultSolver, readProblem } from 'fracsolve';
import { LOCAL_PLAYGROUND } from '../../../../apps/manual/src/places.js';
import { typesetProblem } from '../../../../apps/playground/src/typeset/problem.js';
import type { Example } from './examples.js';
import { pictureOf, PICTURES } from './pictures.js';

export const GALLERY = 'docs/gallery.md';

const INTRODUCTION = `# Gallery

These are the examples of [the playground](playground.md), where each has sliders for its parameters. If you read this in the repository, start
\`npm run playground\` before you follow a link to it. The page is generated from the files by \`npm run docs:generate\`, and the tables of the
two fits are generated too.

\${}^{\\text{C}}\\mathrm{D}$ is the [Caputo derivative](derivatives.md).`;
/** The introduction explains this sign for all examples. */
const EXPLAINED = 'Caputo derivative';

/** The heading over the examples of each model. */
const SECTIONS: Readonly<Record<string, string | undefined>> = {
  ode: 'Systems',
  'transfer-function': 'Transfer functions',
  pde: 'Partial differential equations',
};
const OTHER_MODELS = 'Named models of fields';

const sectionOf = ({ text }: Example): string => SECTIONS[/^model: *(\S+)/m.exec(text)?.[1] ?? ''] ?? OTHER_MODELS;
const fenced = (language: string, lines: string): string => ['```', language, '\n', lines, '```'].join('');
const fromDocs = (path: string): string => posix.relative('/docs', `/${path}`);

/** The equations as the playground sets them, and what their signs mean. */
function equationsOf({ path, text }: Example): string[] {
  const solver = createDefaultSolver();
  const equations = typesetProblem(solver, readProblem(text, { solver }));
  if (!equations || equations.leftOut > 0) throw new Error(`${path} cannot be typeset in full.`);
  const rows = equations.lines.map((line) => `& ${line}`).join(' \\\\\n');
  // GitHub reads `\,` between dollars as a comma, and leaves only a block `math` as it is.
  const legend = equations.legend
    .filter(([, meaning]) => meaning !== EXPLAINED)
    .map(([sign, meaning]) => `- $${sign.replaceAll('\\,', ' ')}$: ${meaning}`);
  return [fenced('math', `\\begin{aligned}\n${rows}\n\\end{aligned}\n`), ...(legend.length ? [legend.join('\n')] : [])];
}

function entryOf(example: Example): string[] {
  const { name, title, path, text, drawnBy } = example;
  // The comment that opens the file says what it is.
  const comment = /^(#.*\n)*/.exec(text)?.[0] ?? '';
  return [
    `### ${title}`,
    comment
      .replace(/^# */gm, '')
      .replace(/[*_$<[]/g, '\\$&')
      .trim(),
    ...equationsOf(example),
    `![The result of ${posix.basename(path)}](${fromDocs(PICTURES)}/${pictureOf(example)})`,
    fenced('yaml', text.slice(comment.length)),
    `[Open it in the playground](${LOCAL_PLAYGROUND}#example=${name}), or take [the file](${fromDocs(path)}).\n` +
      `The picture is drawn by \`fracsolve ${drawnBy.join(' ')}\`.`,
  ];
}

export function galleryPage(examples: readonly Example[]): string {
  const sections = [...new Set(examples.map(sectionOf))].flatMap((section) => [
    `## ${section}`,
    ...examples.filter((example) => sectionOf(example) === section).flatMap(entryOf),
  ]);
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
