import type { DefaultTheme } from 'vitepress';
import { markdown } from './markdown.js';
import { placeOf, resolveLink } from './places.js';

/** The side bar, from the front page: a group for each heading, and in it each link that opens a table's row or a list's item. */
export function sidebarOf(frontPage: string): DefaultTheme.SidebarItem[] {
  const groups: { text: string; items: DefaultTheme.SidebarItem[] }[] = [];
  const tokens = markdown.parse(frontPage, {});
  tokens.forEach(({ type, tag }, index) => {
    if (type === 'heading_open' && tag === 'h2') groups.push({ text: tokens[index + 1].content, items: [] });
    if (type !== 'tr_open' && type !== 'list_item_open') return;
    // The cell or the paragraph opens, and its text follows.
    const [link, label] = tokens[index + 2].children ?? [];
    const target = link?.type === 'link_open' && resolveLink('docs', link.attrGet('href') ?? '');
    if (target) groups.at(-1)?.items.push({ text: label.content, link: `/${placeOf(target.path)}${target.hash}` });
  });
  return groups.filter(({ items }) => items.length > 0);
}
