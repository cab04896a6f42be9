import type { Figure } from '@fracsolve/plot';
import { checkLimit, InputError } from 'fracsolve';
import { excerpt } from '@fracsolve/core/internal';
import { pageSize, SCREEN_DPI } from '../print/page-size.js';
import { extensionOf } from './files.js';

export const FIGURE_EXTENSIONS = ['.svg', '.png', '.pdf', '.html'];

/** What journals commonly ask of a colour figure. */
const PRINT_DPI = 300;
/** A pixel takes four bytes while it is drawn. */
const MOST_PIXELS = 100_000_000;

export interface FigureFile {
  readonly content: string | Uint8Array;
  readonly warnings: readonly string[];
}

/** A size that is given in pixels is the size of the PNG, unless a resolution is given too. */
function resolutionOf({ size = {} }: Figure, svg: string): number {
  const { width, height, inPixels } = pageSize(svg);
  const dpi = size.dpi ?? (inPixels && (size.width ?? size.height) ? SCREEN_DPI : PRINT_DPI);
  checkLimit(width * height * dpi ** 2, MOST_PIXELS, 'pixels in a PNG', 'Lower --dpi or the size, or write a .pdf.');
  return dpi;
}

/** WebAssembly reserves gigabytes of addresses, which a limit such as `ulimit -v` on a cluster may deny. */
function explainMemory(error: unknown): never {
  if (!(error instanceof RangeError)) throw error;
  const remedy = 'Raise any limit on virtual memory (ulimit -v), or write a .pdf or an .svg.';
  throw new InputError(`there is not enough memory to draw a PNG. ${remedy}`, { cause: error });
}

/** A figure in the format that the name of a file asks for. Each format loads only what it needs. */
export async function figureFile(figure: Figure, path: string): Promise<FigureFile> {
  const extension = extensionOf(path);
  const { renderHtml, renderSvg } = await import('../lazy/svg.js');
  if (extension === '.html') return { content: renderHtml(figure), warnings: [] };
  if (extension === '.svg') return { content: renderSvg(figure), warnings: [] };
  // A figure with a resolution gets heat maps that are fine enough for print.
  const svg = renderSvg({ ...figure, size: { dpi: PRINT_DPI, ...figure.size } });
  const { renderPdf, renderPng, withOwnFonts } = await import('../lazy/print.js');
  const lettered = withOwnFonts(svg);
  const content = await (extension === '.png'
    ? renderPng(lettered, resolutionOf(figure, svg)).catch(explainMemory)
    : renderPdf(lettered));
  const missing = excerpt(lettered.missing.join(' '));
  const remedy = 'Use other characters, or write an .svg, which takes the fonts of its viewer.';
  return { content, warnings: missing ? [`${path} shows boxes for ${missing}, which its fonts lack. ${remedy}`] : [] };
}
