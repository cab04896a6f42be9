import { markdownTable } from '../../config/markdown.js';
import type { Section } from './section.js';
import { unaccountedTables, type Paper } from './table.js';

/** Lists the papers' tables that are left out. A table that is neither recomputed nor listed is a miss. */
export function coverageSection(papers: readonly Paper[]): Section {
  const rows = papers.flatMap(({ citation, leftOut = [] }) =>
    leftOut.map(({ tables, reason }) => [citation, tables.join(', '), reason]),
  );
  const printed = papers.reduce((sum, paper) => sum + paper.printedTables, 0);
  const omitted = papers.flatMap(({ leftOut = [] }) => leftOut.flatMap(({ tables }) => tables)).length;
  const text = [
    '## Tables left out',
    `The ${papers.length} papers print ${printed} tables, and the sections above recompute all but these ${omitted}. Of a long table they take some rows and columns. They never take its running times, or the errors that it quotes of other methods.`,
    markdownTable(['paper', 'tables', 'reason'], rows),
  ].join('\n\n');
  const misses = papers.flatMap((paper) =>
    unaccountedTables(paper).map((number) => `${paper.citation}, Table ${number}: neither recomputed nor left out`),
  );
  return { text, misses };
}
