// The Markdown pages of the repository, read as the site reads them.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Slugger from 'github-slugger';
import { filesUnder } from '../../../apps/manual/src/contents.js';
import { markdown } from '../../../apps/manual/src/markdown.js';
import { root } from '../../../apps/manual/src/places.js';

export interface Block {
  readonly language: string;
  readonly code: string;
  readonly line: number;
  /** The name of the file that it is, where the paragraph before it ends in "as `NAME`:". */
  readonly file?: string;
  /** Why it cannot be run, from a comment `<!-- not run: REASON -->` before it. */
  readonly excuse?: string;
}

export interface Page {
  readonly path: string;
  readonly text: string;
  readonly blocks: readonly Block[];
}

export function blocksIn(text: string): Block[] {
  const tokens = markdown.parse(text, {});
  return tokens.flatMap(({ type, info, content, map }, index) => {
    if (type !== 'fence' && type !== 'code_block') return [];
    const before = tokens[index - 1];
    const paragraph = before?.type === 'paragraph_close' ? tokens[index - 2].content : '';
    return {
      language: info,
      code: content,
      line: (map?.[0] ?? 0) + 1,
      file: /\bas\s`([\w-]+\.\w+)`:$/.exec(paragraph)?.[1],
      excuse: /^<!-- not run: (.+) -->$/s.exec(before?.content.trim() ?? '')?.[1],
    };
  });
}

/** The anchors that GitHub gives to the headings of a page. */
export function anchorsIn(text: string): string[] {
  const slugger = new Slugger();
  const tokens = markdown.parse(text, {});
  const headings = tokens.filter((_, index) => tokens[index - 1]?.type === 'heading_open');
  return headings.map(({ children }) => slugger.slug((children ?? []).map(({ content }) => content).join('')));
}

export function readPage(path: string): Page {
  const text = readFileSync(join(root, path), 'utf8');
  return { path, text, blocks: blocksIn(text) };
}

export function allPages(): Page[] {
  return filesUnder('.')
    .filter((path) => path.endsWith('.md') && !path.endsWith('CHANGELOG.md'))
    .map(readPage);
}
