// Draws apart from the page, which stays responsive, and apart from the solver, which may be ended at any time.
import { renderSvg } from '@fracsolve/plot/svg';
import type { DrawingReply, DrawingRequest, Results } from '../protocol.js';
import { viewFigure } from './figure.js';

let latest: Results;

function draw({ results, view }: DrawingRequest): DrawingReply {
  latest = results ?? latest;
  try {
    const figure = viewFigure(latest, view);
    const frameTitles = (figure.frames ?? []).map(({ title = '' }) => title);
    const svg = renderSvg(figure, { width: view.width });
    return { svg, file: Object.keys(figure.size ?? {}).length ? renderSvg(figure) : svg, frameTitles };
  } catch (error) {
    return { message: `The result cannot be drawn: ${error instanceof Error ? error.message : String(error)}` };
  }
}

addEventListener('message', ({ data }: MessageEvent<DrawingRequest>) => postMessage(draw(data)));
