// Reads a page as the site does, so that neither code nor a formula is taken for a link.
import { katex } from '@mdit/plugin-katex';
import MarkdownIt from 'markdown-it';
import type Token from 'markdown-it/lib/token.mjs';

/** Typesets what GitHub does: TeX between dollars, and in a block `math`. */
export const mathematics = (parser: MarkdownIt): void => katex(parser, { mathFence: true });

export const markdown = new MarkdownIt({ html: true }).use(mathematics);

/** The blocks of a page, each followed by the pieces of its text. */
export function tokensOf(text: string): Token[] {
  return markdown.parse(text, {}).flatMap((token) => [token, ...(token.children ?? [])]);
}

/** The attribute in which a link or a picture has its address. */
export const ADDRESS_ATTRIBUTES: Readonly<Record<string, string | undefined>> = { link_open: 'href', image: 'src' };

/** The addresses of the links and the pictures of a page. */
export function linksIn(text: string): string[] {
  return tokensOf(text).flatMap((token) => token.attrGet(ADDRESS_ATTRIBUTES[token.type] ?? '') ?? []);
}
