import type { Job, Outcome, SolvingReply, SolvingRequest } from '../protocol.js';

/** How long a solve may go on once a newer one waits. Those that end in time keep the plot moving under a slider. */
const PATIENCE_MILLISECONDS = 300;
/** How long the worker has to stop by itself, before it is ended. */
const GRACE_MILLISECONDS = 1000;

/** Runs jobs in a worker, one at a time. Of the jobs that wait, only the newest is kept. */
export class SolverClient {
  private worker?: Worker;
  private running?: Job;
  private waiting?: Job;
  private patience?: number;
  private grace?: number;

  /** `job` is the one that runs, and there is none for a download. */
  constructor(private readonly onReply: (reply: SolvingReply, job?: Job) => void) {}

  solve(job: Job): void {
    this.waiting = job;
    if (this.running) this.patience ??= window.setTimeout(() => this.stop(false), PATIENCE_MILLISECONDS);
    else this.startNext();
  }

  /** Drops the job that waits, and stops the one that runs. */
  cancel(): void {
    this.waiting = undefined;
    if (this.running) this.stop(true);
  }

  isRunning(job: Job): boolean {
    return job === this.running;
  }

  requestCsv(): void {
    this.send({ type: 'csv' });
  }

  private send(request: SolvingRequest): void {
    (this.worker ??= this.startWorker()).postMessage(request);
  }

  private startWorker(): Worker {
    const worker = new Worker('solving-worker.js', { type: 'module' });
    worker.onmessage = ({ data: reply }: MessageEvent<SolvingReply>) => {
      if (reply.type === 'outcome') this.finish(reply.outcome);
      else this.onReply(reply, this.running);
      if (reply.type === 'stopped' && !this.waiting) this.clearTimers();
    };
    worker.onerror = ({ message }) => {
      const cause = message || 'its script did not load';
      this.endWorker({
        state: 'failed',
        fault: { message: `The solver stopped: ${cause}. Press Solve to try again.` },
      });
    };
    return worker;
  }

  private startNext(): void {
    [this.running, this.waiting] = [this.waiting, undefined];
    if (this.running) this.send({ type: 'solve', job: this.running });
  }

  private stop(keepPart: boolean): void {
    this.send({ type: 'abort', keepPart });
    const fault = { message: 'The work was ended in the middle, so nothing of it is kept.' };
    this.grace ??= window.setTimeout(() => this.endWorker({ state: 'cancelled', fault }), GRACE_MILLISECONDS);
  }

  private endWorker(outcome: Outcome): void {
    if (this.worker) Object.assign(this.worker, { onmessage: null, onerror: null }).terminate();
    this.worker = undefined;
    this.finish(outcome);
  }

  private clearTimers(): void {
    clearTimeout(this.patience);
    clearTimeout(this.grace);
    this.patience = this.grace = undefined;
  }

  private finish(outcome: Outcome): void {
    const job = this.running;
    this.clearTimers();
    this.startNext();
    this.onReply({ type: 'outcome', outcome }, job);
  }
}
