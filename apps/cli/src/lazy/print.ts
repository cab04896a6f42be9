export { withOwnFonts } from '../print/fonts.js';
export { renderPdf } from '../print/pdf.js';
export { renderPng } from '../print/png.js';
