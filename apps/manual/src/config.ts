// The settings of VitePress.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { slug } from 'github-slugger';
import type MarkdownIt from 'markdown-it';
import { defineConfig, type MarkdownEnv } from 'vitepress';
import { siteLinks } from './links.js';
import { mathematics } from './markdown.js';
import { pictureSizes } from './picture-sizes.js';
import { OUTSIDE, root } from './places.js';
import { sidebarOf } from './sidebar.js';

/** Where the build lays out the pages for VitePress, from the package's folder. */
export const PAGES = '.vitepress/pages';

/** The manual loads its own files alone. VitePress has inline scripts, and formulas and code have inline styles. */
const CONTENT_SECURITY_POLICY = [
  "default-src 'self' data:",
  "script-src 'self' 'unsafe-inline'",
  "style-src 'self' 'unsafe-inline'",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/**
 * Hands each page to Vue as finished HTML. As a template it would take far longer to compile, and `{{ … }}` would be
 * evaluated, where GitHub shows it as it is.
 */
function finishedPages(markdown: MarkdownIt): void {
  const render = markdown.render.bind(markdown);
  markdown.render = (text, env) => `<div v-html="${markdown.utils.escapeHtml(JSON.stringify(render(text, env)))}" />`;
}

/** What the search reads of a page: its text, with no time spent on colouring code. */
function searchable(text: string, env: MarkdownEnv, markdown: MarkdownIt): string {
  if (env.relativePath.startsWith(`${OUTSIDE}/`)) return '';
  return markdown.renderer.render(markdown.parse(text, env), { ...markdown.options, highlight: null }, env);
}

export const config = defineConfig({
  title: 'fracsolve',
  description: 'Solve fractional differential equations to a tolerance',
  srcDir: PAGES,
  ignoreDeadLinks: true, // The tests check them, with their anchors.
  metaChunk: true,
  head: [['meta', { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY }]],
  transformHead: ({ siteData }) => [['link', { rel: 'icon', href: `${siteData.base}../icon.svg` }]],
  markdown: {
    anchor: { slugify: (heading) => slug(heading) },
    // What a command prints has no grammar to colour.
    languages: ['output', 'message'].map((name) => ({ name, scopeName: `text.${name}`, patterns: [], repository: {} })),
    attrs: { disable: true }, // It would swallow a `{ … }` at the end of a line.
    // VitePress carries an older copy of the types of markdown-it.
    config: (markdown) =>
      (markdown as unknown as MarkdownIt).use(mathematics).use(pictureSizes).use(siteLinks).use(finishedPages),
  },
  vite: { build: { chunkSizeWarningLimit: Infinity } },
  themeConfig: {
    logo: '/../icon.svg',
    nav: [{ text: 'Playground', link: '/../', target: '_self', noIcon: true }],
    sidebar: sidebarOf(readFileSync(join(root, 'docs/README.md'), 'utf8')),
    outline: [2, 3],
    search: {
      provider: 'local',
      options: {
        _render: searchable,
        // A word of up to four letters must match exactly, since one letter away is another word: Bode, code and ode.
        miniSearch: { searchOptions: { fuzzy: 0.1 } },
      },
    },
  },
});
