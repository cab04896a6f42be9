// Draws apart from the page, which stays responsive, and apart from the solver, which may be ended at any time.
import { plottingAreas, readOut, type PlottingArea } from '@fracsolve/plot/internal';
import { renderSvg } from '@fracsolve/plot/svg';
import type { DrawingReply, DrawingRequest, Results, View } from '../protocol.js';
import { viewFigure } from './figure.js';

let latest: Results;
/** Those of the last picture. They are worked out when it is first pointed at. */
let areas: () => readonly PlottingArea[] = () => [];

function draw(view: View): DrawingReply {
  areas = () => [];
  try {
    const figure = viewFigure(latest, view);
    const frameTitles = (figure.frames ?? []).map(({ title = '' }) => title);
    const svg = renderSvg(figure, { width: view.width });
    let known: readonly PlottingArea[] | undefined;
    areas = () => (known ??= plottingAreas(figure, view.width));
    return { svg, file: Object.keys(figure.size ?? {}).length ? renderSvg(figure) : svg, frameTitles };
  } catch (error) {
    return { message: `The result cannot be drawn: ${error instanceof Error ? error.message : String(error)}` };
  }
}

function answer(request: DrawingRequest): DrawingReply {
  if ('point' in request) return { reading: readOut(areas(), request.point) };
  latest = request.results ?? latest;
  return draw(request.view);
}

addEventListener('message', ({ data }: MessageEvent<DrawingRequest>) => postMessage(answer(data)));
