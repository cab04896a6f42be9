import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import drawSvg from 'svg-to-pdfkit';
import { FAMILY, type Lettered } from './fonts.js';
import { pageSize } from './page-size.js';

const POINTS_PER_INCH = 72;

/** One page of the figure's size, with its lines as vectors, and its text as text in embedded fonts. */
export async function renderPdf({ svg, fonts }: Lettered): Promise<Uint8Array> {
  const inches = pageSize(svg);
  const [width, height] = [inches.width * POINTS_PER_INCH, inches.height * POINTS_PER_INCH];
  // Tints need the transparency of version 1.4. An empty font keeps PDFKit from loading Helvetica, which it never embeds.
  const pdf = new PDFDocument({ size: [width, height], pdfVersion: '1.4', font: '', info: { Creator: 'fracsolve' } });
  for (const [role, bytes] of Object.entries(fonts)) pdf.registerFont(role, bytes);
  // Without a size of its own, the drawing fills the page.
  drawSvg(pdf, svg.replace(/ width="[^"]*" height="[^"]*"/, ''), 0, 0, {
    width,
    height,
    fontCallback: (family, bold) => (family === FAMILY.symbols ? 'symbols' : bold ? 'bold' : 'regular'),
    warningCallback(warning) {
      throw new Error(`the PDF would lack a part of the figure: ${warning}`);
    },
  });
  pdf.end();
  return buffer(pdf);
}
