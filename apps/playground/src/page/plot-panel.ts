import type { Drawing, DrawingReply, DrawingRequest, Fault, Results, View } from '../protocol.js';
import { byId, create, offerNames } from './dom.js';
import { PlotPointer } from './plot-pointer.js';

const FRAME_MILLISECONDS = 90;
/** The first choice of a field. It has a space, so no field has this name. */
const ALL_FIELDS = 'all fields';

/** The policy forbids style attributes in markup, but not styles that a script sets. */
function svgElement(svg: string): Element {
  const source = svg.replace(/(<[a-z][^<>]*?) style="/g, '$1 data-style="');
  const root = document.importNode(new DOMParser().parseFromString(source, 'image/svg+xml').documentElement, true);
  for (const element of root.querySelectorAll<SVGElement>('[data-style]')) {
    element.style.cssText = element.dataset.style ?? '';
  }
  return root;
}

/** What decides which controls a plot needs. */
interface Features {
  /** The unknowns or the fields. */
  readonly names?: readonly string[];
  /** Whether two unknowns are drawn against each other. */
  readonly plane?: 'always' | 'optional';
  readonly hasTime?: boolean;
  readonly isField?: boolean;
  /** True for a field that changes in time. */
  readonly hasFrames?: boolean;
}

function featuresOf(results: Results): Features {
  if ('figure' in results) return {};
  if ('analysis' in results) {
    const { study, result } = results.analysis;
    if (study === 'response') return {};
    const names = Object.keys(result.path.values);
    return { names, plane: names.length > 1 ? 'always' : undefined };
  }
  const { data, steady } = results.run;
  const [names, isField] = [Object.keys(data.values), data.x !== undefined];
  const plane = !isField && names.length > 1 ? 'optional' : undefined;
  return { names, plane, hasTime: !steady, isField, hasFrames: isField && !steady };
}

/** The plot, and the controls that choose what it shows. */
export class PlotPanel {
  /** The picture on the page, as a file's text. */
  svg = '';

  private readonly worker = new Worker('drawing-worker.js', { type: 'module' });
  private readonly pointer = new PlotPointer(
    (point) => this.svg && this.worker.postMessage({ point } satisfies DrawingRequest),
  );
  private readonly stage = byId('plot');
  private readonly phase = byId<HTMLInputElement>('phase');
  private readonly overview = byId<HTMLInputElement>('overview');
  private readonly time = byId<HTMLInputElement>('time');
  private readonly axes = [byId<HTMLSelectElement>('phase-x'), byId<HTMLSelectElement>('phase-y')];
  private readonly field = byId<HTMLSelectElement>('field');
  private results?: Results;
  private sent?: Results;
  private drawing = false;
  private outdated = false;
  private width = 0;
  private player?: number;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<DrawingReply>) =>
      'reading' in data ? this.pointer.show(data.reading) : this.receive(data);
    this.worker.onerror = () => this.receive({ message: 'The plot cannot be drawn. Reload the page.' });
    for (const controls of [byId('view'), this.time])
      controls.addEventListener('input', () => {
        this.pause();
        this.draw();
      });
    byId('play').addEventListener('click', () => (this.player ? this.pause() : this.play()));
    new ResizeObserver(() => this.stage.clientWidth !== this.width && this.draw()).observe(this.stage);
  }

  get showsPhase(): boolean {
    return this.phase.checked;
  }

  /** Goes back to the first view, for another problem. */
  reset(phase: boolean): void {
    this.show(undefined);
    this.phase.checked = phase;
    this.overview.checked = false;
    this.time.value = this.time.max;
    byId<HTMLSelectElement>('time-axis').value = '';
    for (const select of [...this.axes, this.field]) select.replaceChildren();
  }

  show(results: Results | undefined): void {
    this.results = results;
    byId('view').hidden = !results || Object.keys(featuresOf(results)).length === 0;
    if (!results || !featuresOf(results).hasFrames) this.pause();
    if (results) return this.draw();
    this.svg = '';
    byId('timeline').hidden = true;
    this.pointer.hide();
    this.stage.replaceChildren();
  }

  /** Shows the controls that suit the results, and reads them. */
  private viewOf(results: Results): View {
    const { names, plane, hasTime, isField, hasFrames } = featuresOf(results);
    const showsPlane = plane === 'always' || (plane === 'optional' && this.phase.checked);
    if (names) this.axes.forEach((select, k) => offerNames(select, names, k));
    if (names) offerNames(this.field, [ALL_FIELDS, ...names], 0);
    byId('phase-choice').hidden = plane !== 'optional';
    byId('phase-axes').hidden = !showsPlane;
    byId('field-choice').hidden = !isField || names?.length === 1;
    byId('time-choice').hidden = !hasTime;
    byId('overview-choice').hidden = !hasFrames;
    byId('timeline').hidden = byId('scale-choice').hidden = !hasFrames || this.overview.checked;
    const axis = byId<HTMLSelectElement>('time-axis').value;
    this.width = this.stage.clientWidth;
    return {
      phase: showsPlane ? [this.axes[0].value, this.axes[1].value] : undefined,
      field: this.field.value === ALL_FIELDS ? undefined : this.field.value,
      overview: this.overview.checked,
      moment: this.moment(),
      ownScale: byId<HTMLInputElement>('own-scale').checked,
      logTime: axis ? axis === 'log' : undefined,
      width: Math.max(280, this.width),
    };
  }

  private moment(): number {
    return this.time.valueAsNumber / Number(this.time.max);
  }

  /** One picture is drawn at a time. Changes in the meantime lead to one more. */
  private draw(): void {
    const { results } = this;
    this.outdated = this.drawing;
    if (this.drawing || !results) return;
    const request: DrawingRequest = {
      results: results === this.sent ? undefined : results,
      view: this.viewOf(results),
    };
    this.worker.postMessage(request);
    this.sent = results;
    this.drawing = true;
    this.stage.ariaBusy = 'true';
  }

  private receive(reply: Drawing | Fault): void {
    this.drawing = false;
    this.stage.ariaBusy = 'false';
    if (!this.results) return;
    this.svg = 'svg' in reply ? reply.file : '';
    this.stage.replaceChildren(
      'svg' in reply ? svgElement(reply.svg) : create('p', { className: 'fault' }, reply.message),
    );
    if ('svg' in reply && reply.frameTitles.length) this.labelTime(reply.frameTitles);
    this.pointer.refresh();
    if (this.outdated) this.draw();
  }

  private labelTime(titles: readonly string[]): void {
    const index = Math.round(this.moment() * (titles.length - 1));
    this.time.max = String(Math.max(1, titles.length - 1));
    this.time.value = titles.length > 1 ? String(index) : this.time.max;
    byId('time-label').textContent = this.time.ariaValueText = titles[index];
  }

  private play(): void {
    if (this.moment() === 1) this.time.value = '0';
    byId('play').textContent = 'Pause';
    this.draw();
    this.player = window.setInterval(() => {
      if (this.drawing) return;
      if (this.moment() === 1) return this.pause();
      this.time.stepUp();
      this.draw();
    }, FRAME_MILLISECONDS);
  }

  private pause(): void {
    clearInterval(this.player);
    this.player = undefined;
    byId('play').textContent = 'Play';
  }
}
