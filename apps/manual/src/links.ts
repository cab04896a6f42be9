// Links are written for the repository. This leads each to the same thing in the site.
import { posix } from 'node:path';
import type MarkdownIt from 'markdown-it';
import type Token from 'markdown-it/lib/token.mjs';
import { ADDRESS_ATTRIBUTES } from './markdown.js';
import { LOCAL_PLAYGROUND, placeOf, resolveLink, sourceFolderOf } from './places.js';

/** The address in the site of a link on this page, and whether it leads to another page of the manual. */
function siteAddress(page: string, href: string): { address: string; isPage: boolean } | undefined {
  const from = (place: string): string =>
    encodeURI(posix.relative(`/manual/${posix.dirname(page)}`, `/manual/${place}`));
  if (href.startsWith(LOCAL_PLAYGROUND)) {
    return { address: `${from('..')}/${href.slice(LOCAL_PLAYGROUND.length)}`, isPage: false };
  }
  const target = resolveLink(sourceFolderOf(page), href);
  if (!target) return undefined;
  const place = placeOf(target.path);
  return { address: `./${from(place)}${target.hash}`, isPage: place.endsWith('.md') };
}

function redirect(token: Token, page: string): void {
  const attribute = ADDRESS_ATTRIBUTES[token.type];
  const link = attribute && siteAddress(page, token.attrGet(attribute) ?? '');
  if (!link) return;
  token.attrSet(attribute, link.address);
  // A link with a target is followed by the browser, and not by the manual's router, which knows only pages.
  if (token.type === 'link_open' && !link.isPage) token.attrSet('target', '_self');
}

export function siteLinks(markdown: MarkdownIt): void {
  markdown.core.ruler.push('site-links', ({ tokens, env }) => {
    for (const token of tokens.flatMap(({ children }) => children ?? [])) redirect(token, env.relativePath ?? '');
  });
}
