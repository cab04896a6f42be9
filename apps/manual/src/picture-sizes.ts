// A picture whose size is known has its room before it loads, so a link to a heading below it lands on that heading.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { imageSize } from 'image-size';
import type MarkdownIt from 'markdown-it';
import { resolveLink, root, sourceFolderOf } from './places.js';

/** It reads the addresses as the page has them, and so comes before `siteLinks`. */
export function pictureSizes(markdown: MarkdownIt): void {
  markdown.core.ruler.push('picture-sizes', ({ tokens, env }) => {
    for (const token of tokens.flatMap(({ children }) => children ?? []).filter(({ type }) => type === 'image')) {
      const target = resolveLink(sourceFolderOf(env.relativePath ?? ''), token.attrGet('src') ?? '');
      if (!target || !existsSync(join(root, target.path))) continue;
      const { width, height } = imageSize(readFileSync(join(root, target.path)));
      token.attrSet('width', String(width));
      token.attrSet('height', String(height));
    }
  });
}
