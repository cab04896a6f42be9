// Recomputes every paper's tables and the tolerance studies, and writes docs/validation.md.
import { readdirSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { markdownTable } from '../../config/markdown.js';
import { coverageSection } from './coverage-section.js';
import { PAPER_COLUMNS, paperSection } from './paper-section.js';
import type { Paper } from './table.js';
import { mixSection } from './tolerance/fields/mixes/section.js';
import { fieldSection } from './tolerance/fields/section.js';
import { toleranceSection } from './tolerance/section.js';
import { SUMMARY_COLUMNS } from './tolerance/tables.js';

const PAGE = new URL('../../../docs/validation.md', import.meta.url);

const papers: Paper[] = [];
for (const file of readdirSync(new URL('papers', import.meta.url))) {
  const { paper } = (await import(`./papers/${file}`)) as { paper?: Paper };
  if (paper) papers.push(paper);
}

const studies = [toleranceSection(), fieldSection(), mixSection()];
const recomputed = papers.map((paper) => (console.error(paper.citation), paperSection(paper)));
const sections = [...recomputed, coverageSection(papers), ...studies];

const text = [
  '# Validation',
  'We recompute the tables of the papers whose schemes fracsolve has. "Expected" is an independent recomputation of the same scheme, or bounds that its theory gives. Where we differ from what a paper prints, its section says why. [Sources](sources.md) has the full citations.',
  markdownTable(
    PAPER_COLUMNS,
    recomputed.flatMap(({ summary }) => summary),
  ),
  'Three studies test the tolerance on random, awkward problems with independent answers. Errors are in units of the tolerance.',
  markdownTable(
    ['study', ...SUMMARY_COLUMNS],
    studies.flatMap(({ summary }) => summary),
  ),
  '`npm run validate` computes and writes this page, and fails on a value that is not as expected. `npm test` runs a quick sample.',
  ...sections.map((section) => section.text),
].join('\n\n');
writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), parser: 'markdown' }));

const misses = sections.flatMap((section) => section.misses);
console.error(misses.length ? `Missed:\n${misses.join('\n')}` : 'Every value is as expected. See docs/validation.md.');
process.exitCode = misses.length ? 1 : 0;
