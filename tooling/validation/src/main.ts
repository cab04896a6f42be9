// Recomputes every paper's tables and the tolerance studies, and writes docs/validation.md.
import { readdirSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { coverageSection } from './coverage-section.js';
import { paperSection, type Section } from './paper-section.js';
import type { Paper } from './table.js';
import { mixSection } from './tolerance/fields/mixes/section.js';
import { fieldSection } from './tolerance/fields/section.js';
import { toleranceSection } from './tolerance/section.js';

const PAGE = new URL('../../../docs/validation.md', import.meta.url);

const papers: Paper[] = [];
for (const file of readdirSync(new URL('papers', import.meta.url))) {
  const { paper } = (await import(`./papers/${file}`)) as { paper?: Paper };
  if (paper) papers.push(paper);
}

const sections: Section[] = [toleranceSection(), fieldSection(), mixSection(), coverageSection(papers)];
for (const paper of papers) {
  console.error(paper.citation);
  sections.push(paperSection(paper));
}

const text = [
  '# Validation',
  '`npm run validate` computes and writes this page. In the tables, "expected" is an independent recomputation of the same scheme, or bounds that its theory gives. The tests run the quick rows.',
  ...sections.map((section) => section.text),
].join('\n\n');
writeFileSync(PAGE, await format(text, { ...(await resolveConfig(PAGE)), parser: 'markdown' }));

const misses = sections.flatMap((section) => section.misses);
console.error(misses.length ? `Missed:\n${misses.join('\n')}` : 'Every value is as expected. See docs/validation.md.');
process.exitCode = misses.length ? 1 : 0;
