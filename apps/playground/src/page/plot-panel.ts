import type { DrawingReply, DrawingRequest, Runs, View } from '../protocol.js';
import { byId, create } from './dom.js';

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

/** Lists names in a select, and keeps its choice where that is still there. */
function offerNames(select: HTMLSelectElement, names: readonly string[], fallback: number): void {
  if (Array.from(select.options, ({ value }) => value).join() === names.join()) return;
  const { value } = select;
  select.replaceChildren(...names.map((name) => new Option(name, name)));
  select.value = names.includes(value) ? value : (names[fallback] ?? '');
}

/** The plot, and the controls that choose what it shows. */
export class PlotPanel {
  /** The picture on the page, as a file's text. */
  svg = '';

  private readonly worker = new Worker('drawing-worker.js');
  private readonly stage = byId('plot');
  private readonly phase = byId<HTMLInputElement>('phase');
  private readonly overview = byId<HTMLInputElement>('overview');
  private readonly time = byId<HTMLInputElement>('time');
  private readonly axes = [byId<HTMLSelectElement>('phase-x'), byId<HTMLSelectElement>('phase-y')];
  private readonly field = byId<HTMLSelectElement>('field');
  private runs?: Runs;
  private sent?: Runs;
  private drawing = false;
  private outdated = false;
  private width = 0;
  private player?: number;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<DrawingReply>) => this.receive(data);
    this.worker.onerror = () => this.receive({ message: 'The plot cannot be drawn. Reload the page.' });
    byId('view').addEventListener('input', () => {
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

  show(runs: Runs | undefined): void {
    this.runs = runs;
    byId('view').hidden = !runs;
    if (!runs?.run.data.x || runs.run.steady) this.pause();
    if (runs) return this.draw();
    this.svg = '';
    this.stage.replaceChildren();
  }

  /** Shows the controls that suit the solution, and reads them. */
  private viewOf({ run: { data, steady } }: Runs): View {
    const names = Object.keys(data.values);
    const hasPlane = !data.x && names.length > 1;
    this.axes.forEach((select, k) => offerNames(select, names, k));
    offerNames(this.field, [ALL_FIELDS, ...names], 0);
    byId('phase-choice').hidden = !hasPlane;
    byId('phase-axes').hidden = !hasPlane || !this.phase.checked;
    byId('field-choice').hidden = !data.x || names.length < 2;
    byId('time-choice').hidden = steady;
    byId('overview-choice').hidden = !data.x || steady;
    byId('timeline').hidden = byId('scale-choice').hidden = !data.x || steady || this.overview.checked;
    const axis = byId<HTMLSelectElement>('time-axis').value;
    this.width = this.stage.clientWidth;
    return {
      phase: hasPlane && this.phase.checked ? [this.axes[0].value, this.axes[1].value] : undefined,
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
    const { runs } = this;
    this.outdated = this.drawing;
    if (this.drawing || !runs) return;
    const request: DrawingRequest = { runs: runs === this.sent ? undefined : runs, view: this.viewOf(runs) };
    this.worker.postMessage(request);
    this.sent = runs;
    this.drawing = true;
    this.stage.ariaBusy = 'true';
  }

  private receive(reply: DrawingReply): void {
    this.drawing = false;
    this.stage.ariaBusy = 'false';
    if (!this.runs) return;
    this.svg = 'svg' in reply ? reply.file : '';
    this.stage.replaceChildren(
      'svg' in reply ? svgElement(reply.svg) : create('p', { className: 'fault' }, reply.message),
    );
    if ('svg' in reply && reply.frameTitles.length) this.labelTime(reply.frameTitles);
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
