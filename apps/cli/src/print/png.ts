import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { FAMILY, type Lettered } from './fonts.js';
import { pageSize } from './page-size.js';
import { withResolution } from './png-resolution.js';

/** resvg may be started only once. */
let started: Promise<void> | undefined;

async function start(): Promise<void> {
  // resvg makes Node load its `fetch`, which ends the process if WebAssembly gets no memory. This fails first, and can be caught.
  new WebAssembly.Memory({ initial: 1 });
  await initWasm(readFileSync(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));
}

export async function renderPng({ svg, fonts }: Lettered, dpi: number): Promise<Uint8Array> {
  await (started ??= start());
  const { width, height } = pageSize(svg);
  // resvg rounds a size to whole pixels before it scales, so it is given the final size.
  const size = ` width="${Math.round(width * dpi)}" height="${Math.round(height * dpi)}"`;
  const drawing = new Resvg(svg.replace(/ width="[^"]*" height="[^"]*"/, size), {
    font: { fontBuffers: Object.values(fonts), defaultFontFamily: FAMILY.text },
    background: 'white',
  });
  const image = drawing.render();
  try {
    return withResolution(image.asPng(), dpi);
  } finally {
    image.free();
    drawing.free();
  }
}
