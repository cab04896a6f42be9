import type { Progress, SolveOptions } from 'fracsolve';
import { formatNumber } from '@fracsolve/core/internal';
import type { OutputStream, Host } from '../host.js';
import { CtrlCWatch } from './ctrl-c-watch.js';
import { durationText } from './table.js';

const QUIET_MILLISECONDS = 400;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

/** A bar on one line of a terminal. It shows only once the work has run for a while, and never in a file or a pipe. */
export class ProgressBar {
  private readonly started = performance.now();
  private shown = false;

  constructor(
    private readonly stream: OutputStream,
    private readonly quiet = false,
  ) {}

  update(fraction: number, detail: string): void {
    const elapsed = performance.now() - this.started;
    if (this.quiet || !this.stream.isTerminal || elapsed < QUIET_MILLISECONDS) return;
    const share = Math.max(0, Math.min(1, fraction || 0));
    const bar = '█'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${String(Math.floor(100 * share)).padStart(3)}%  ${durationText(Math.ceil(elapsed / 1000))}  ${detail}`;
    this.stream.write(CLEAR_LINE + line.slice(0, this.stream.columns - 1));
    this.shown = true;
  }

  clear(): void {
    if (this.shown) this.stream.write(CLEAR_LINE);
    this.shown = false;
  }
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** Work that has run for this long may have steps too long to wait for, and repays the start of a thread. */
const WATCH_AFTER_MILLISECONDS = 400;

/** Turns the first Ctrl-C, or request to terminate, into an aborted signal. A second one ends the process. */
export class Interruption {
  private readonly controller = new AbortController();
  private readonly started = performance.now();
  private listening = false;
  private watch?: CtrlCWatch;
  readonly signal = this.controller.signal;

  private readonly abort = (): void => {
    this.release();
    this.controller.abort();
  };

  /** Until this is called, Ctrl-C ends the process at once, even inside work that never yields. */
  listen(): void {
    if (this.listening || this.signal.aborted) return;
    this.listening = true;
    for (const name of SIGNALS) process.on(name, this.abort);
  }

  /** Call this often from synchronous work, during which no handler can run. */
  poll(): void {
    if (!this.listening || performance.now() - this.started < WATCH_AFTER_MILLISECONDS) return;
    if ((this.watch ??= new CtrlCWatch()).wasPressed) this.abort();
  }

  release(): void {
    this.watch?.release();
    this.watch = undefined;
    if (this.listening) for (const name of SIGNALS) process.off(name, this.abort);
    this.listening = false;
  }
}

export type Controls = Required<Pick<SolveOptions, 'signal' | 'onProgress'>>;

/** Runs solves under a progress bar. Ctrl-C cancels them from the first step on, when there is something to keep. */
export async function withProgress<T>(
  host: Host,
  { quiet, prefix }: { readonly quiet?: boolean; readonly prefix?: () => string },
  work: (controls: Controls) => Promise<T>,
): Promise<T> {
  const bar = new ProgressBar(host.err, quiet);
  const interruption = new Interruption();
  function onProgress({ fraction, t, steps, check, grid }: Progress): void {
    if (check || (grid ?? 0) > 1 || (steps > 0 && fraction < 1)) interruption.listen();
    if (fraction < 1) interruption.poll();
    const pass = `${grid ? `grid ${grid}, ` : ''}${check ? `check ${check}, ` : ''}`;
    bar.update(fraction, `${prefix?.() ?? ''}${pass}t = ${formatNumber(t)}, ${steps} steps`);
  }
  try {
    return await work({ signal: interruption.signal, onProgress });
  } finally {
    interruption.release();
    bar.clear();
  }
}
