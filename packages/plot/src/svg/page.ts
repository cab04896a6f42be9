import { asFigure, type Chart, type Figure } from '../chart.js';
import { markupText } from '../text.js';
import { FAINT_INK, INK } from './elements.js';
import { FONT, lineOf, runsOf } from './lettering.js';
import { drawFigure, renderSvg } from './render.js';
import { layOutFrames, SCREEN_WIDTH, sheetOf } from './sheet.js';

const STYLE = `
body { margin: 0; background: #f3f5f7; color: ${INK}; font: 15px/1.5 ${FONT}; }
main { max-width: 892px; margin: 0 auto; padding: 16px; }
h1 { margin: 8px 0 0; font-size: 22px; overflow-wrap: anywhere; }
p { margin: 0; color: ${FAINT_INK}; }
section { margin-top: 16px; padding: 12px 15px; border: 1px solid #dde2e7; border-radius: 8px; background: #fff; }
svg { display: block; width: 100%; height: auto; }
.controls { display: flex; gap: 14px; align-items: center; padding: 4px 8px; }
input { flex: 1; min-width: 0; accent-color: #2b7bd6; }
button { width: 5.5em; padding: 5px 0; border: 1px solid #9aa5b1; border-radius: 6px; background: #fff; font: inherit; }
output { min-width: 7em; font-variant-numeric: tabular-nums; }`;

/** The same for every page: the frames are inert templates, and no user's text ever enters a script. */
const SLIDER_SCRIPT = `
const [stage, button, slider, readout] = ['#stage', 'button', 'input', 'output'].map((name) => document.querySelector(name));
const frames = document.querySelectorAll('template');
let timer;
function show(index) {
  slider.value = index;
  stage.replaceChildren(frames[index].content.cloneNode(true));
  readout.textContent = slider.ariaValueText = frames[index].dataset.label;
}
function pause() {
  timer = clearInterval(timer);
  button.textContent = 'Play';
}
function play() {
  if (slider.value === slider.max) show(0);
  button.textContent = 'Pause';
  timer = setInterval(() => (slider.value === slider.max ? pause() : show(slider.valueAsNumber + 1)), 100);
}
button.addEventListener('click', () => (timer ? pause() : play()));
slider.addEventListener('input', () => {
  pause();
  show(slider.valueAsNumber);
});
show(slider.valueAsNumber);`;

function htmlText(text: string): string {
  const runs = runsOf(lineOf(text)).map(({ markup, level }) => {
    const tag = level > 0 ? 'sup' : 'sub';
    return level ? `<${tag}>${markup}</${tag}>` : markup;
  });
  return runs.join('');
}

function sliderSection(frames: readonly Chart[], companions: Figure['companions'] = []): string {
  const stops = frames.map((frame, stop) =>
    [frame, ...(companions[stop] ?? [])].map((chart) => ({ ...chart, title: undefined })),
  );
  const templates = layOutFrames(stops, 2).map((layout, stop) => {
    const svg = drawFigure({ charts: stops[stop] }, sheetOf(), layout);
    return `<template data-label="${markupText(frames[stop].title ?? '')}">${svg}</template>`;
  });
  const last = frames.length - 1;
  return `<section>
<div class="controls">
<button type="button">Play</button>
<input type="range" min="0" max="${last}" value="${last}" aria-label="Time">
<output></output>
</div>
<div id="stage"></div>
${templates.join('\n')}
</section>
<script>${SLIDER_SCRIPT}
</script>`;
}

/** Draws a chart or a figure as one HTML page that loads nothing. The figure's frames come first, under a slider. */
export function renderHtml(drawing: Chart | Figure): string {
  const { title = 'fracsolve', note, frames = [], companions, ...charts } = asFigure(drawing);
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${markupText(title || 'fracsolve')}</title>
<link rel="icon" href="data:,">
<style>${STYLE}
</style>
</head>
<body>
<main>
${title ? `<h1>${htmlText(title)}</h1>` : ''}
${note ? `<p>${htmlText(note)}</p>` : ''}
${frames.length > 1 ? sliderSection(frames, companions) : ''}
<section>${renderSvg(charts, { width: SCREEN_WIDTH })}</section>
</main>
</body>
</html>
`;
}
