// The links and the formulas of every page, as GitHub and the site show them.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { linksIn, markdown, tokensOf } from '../../../apps/manual/src/markdown.js';
import { isFolder, resolveLink, root } from '../../../apps/manual/src/places.js';
import { allPages, anchorsIn } from '../src/pages.js';

const pages = allPages();
const anchors = new Map(pages.map(({ path, text }) => [path, anchorsIn(text)]));

function brokenLinks(page: string, text: string): string[] {
  return linksIn(text).filter((href) => {
    const target = href.startsWith('#') ? { path: page, hash: href } : resolveLink(posix.dirname(page), href);
    if (!target) return false;
    const file = isFolder(target.path) ? posix.join(target.path, 'README.md') : target.path;
    if (target.hash) return !anchors.get(file)?.includes(decodeURI(target.hash.slice(1)));
    return !existsSync(join(root, target.path));
  });
}

/** KaTeX marks a formula that it cannot read with a class, and a command that it does not know with a colour. */
const brokenFormulas = (text: string) => markdown.render(text).match(/katex-error.*|mathcolor="#cc0000".*/g) ?? [];

/** Between dollars, GitHub drops the backslash before a sign, so that `\,` shows as a comma. */
const garbledOnGitHub = (text: string) =>
  tokensOf(text).flatMap(({ type, content }) =>
    type.startsWith('math_') && /\\[,;:!{}|]/.test(content) ? content : [],
  );

describe.each(pages)('$path', ({ path, text }) => {
  test('links lead to files and headings that exist', () => expect(brokenLinks(path, text)).toEqual([]));
  test('formulas can be typeset', () => expect([...brokenFormulas(text), ...garbledOnGitHub(text)]).toEqual([]));
});

test('a missing file or heading is found, and neither code nor a formula is taken for a link', () => {
  const text = '[a](nowhere.md) [b](pde.md#nowhere) [c](#nowhere) [d](pde.md#sides) `[e](f)` $D[u](t)$';
  expect(brokenLinks('docs/README.md', text)).toEqual(['nowhere.md', 'pde.md#nowhere', '#nowhere']);
});

test.each(['$a\\,b$', '```math\n\\frac{1\n```', '$\\frac{1$', '$$\n\\nosuch x\n$$'])(
  'the fault in %j is found',
  (text) => {
    expect([...brokenFormulas(text), ...garbledOnGitHub(text)]).not.toEqual([]);
  },
);

test('anchors are those of GitHub', () => {
  const text = '# Under `ulimit -v`\n## 1. Caputo–Fabrizio, α\n## Sides\n## Sides';
  expect(anchorsIn(text)).toEqual(['under-ulimit--v', '1-caputofabrizio-α', 'sides', 'sides-1']);
});
