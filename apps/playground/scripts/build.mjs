// Bundles the page into dist/, a flat folder that any static host can serve.
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { CONTENT_SECURITY_POLICY } from './policy.mjs';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const read = (...path) => readFileSync(join(root, ...path), 'utf8');

const gallery = JSON.parse(read('gallery.json')).map(({ file, ...entry }) => {
  const text = read('../../examples', file);
  return { ...entry, name: basename(file, '.yaml'), model: /^model: *(\S+)/m.exec(text)?.[1] ?? 'other', text };
});

rmSync(dist, { recursive: true, force: true });
await build({
  absWorkingDir: root,
  entryPoints: {
    main: 'src/main.ts',
    'solving-worker': 'src/solving/worker.ts',
    'drawing-worker': 'src/drawing/worker.ts',
    'table-worker': 'src/tables/worker.ts',
    style: 'static/style.css',
  },
  outdir: dist,
  bundle: true,
  // What several parts share, and what is loaded on first use, goes into files of its own.
  format: 'esm',
  splitting: true,
  // KaTeX offers each font in three formats, and every browser that runs the page takes the first.
  loader: { '.woff2': 'file', '.woff': 'empty', '.ttf': 'empty' },
  minify: true,
  target: 'es2022',
  legalComments: 'linked',
  define: { GALLERY: JSON.stringify(gallery) },
  logLevel: 'warning',
});
writeFileSync(join(dist, 'index.html'), read('static/index.html').replace('%POLICY%', CONTENT_SECURITY_POLICY));
copyFileSync(join(root, 'static/icon.svg'), join(dist, 'icon.svg'));
