import type { SolveOptions } from '../contracts/options.js';
import type { ParameterSet } from '../contracts/problem.js';
import { SolveError } from '../common/errors.js';
import type { Plan } from '../planning/plan.js';
import type { Registry } from '../planning/registry.js';
import { Setting } from '../planning/setting.js';
import { formatNumber } from '../common/text.js';

export interface Controls extends Pick<SolveOptions, 'signal' | 'onProgress'> {
  /** As in a `SolveContext`. */
  readonly pass?: number;
  readonly gridTolerance?: number;
  /** Called at each checkpoint. It may throw to end the solve. */
  readonly onCheckpoint?: () => void;
  /** The parameters that an earlier pass has found for the problem's conditions. */
  readonly guess?: ParameterSet;
  /** The times at which those conditions read a field. It must be as right there as at the output times. */
  readonly readTimes?: readonly number[];
  /** When the first pass began, by `performance.now()`. All passes share one `maxSeconds`. */
  readonly started?: number;
}

const PROGRESS_MILLISECONDS = 50;

/** The state of one solve that the driver shares with plugins: tolerances, counts, warnings and the clock. */
export class RunContext extends Setting {
  readonly atolIsDefault: boolean;
  readonly pass: number;
  readonly gridTolerance?: number;
  readonly warnings: string[] = [];
  /** How far the solve has come. */
  t: number;

  private readonly started = performance.now();
  private lastProgress = this.started;

  constructor(
    registry: Registry,
    private readonly plan: Plan,
    private readonly controls: Controls,
  ) {
    super(registry, plan);
    this.atolIsDefault = plan.options.atol === undefined;
    this.pass = controls.pass ?? 0;
    this.gridTolerance = controls.gridTolerance ?? (plan.choosesGrid ? plan.rtol : undefined);
    this.t = plan.problem.time[0];
  }

  override readonly warn = (message: string): void => {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  };

  override readonly checkpoint = (): void => {
    const { signal, onProgress, started = this.started } = this.controls;
    const { maxSeconds } = this.plan.options;
    const { t } = this;
    if (signal?.aborted) {
      throw new SolveError('cancelled', `The solve was cancelled at t = ${formatNumber(t)}.`, {
        t,
        cause: signal.reason,
      });
    }
    this.controls.onCheckpoint?.();
    if (maxSeconds === undefined && !onProgress) return;
    const now = performance.now();
    if (maxSeconds !== undefined && now - started > 1000 * maxSeconds) {
      const fault = `The solve reached its limit of ${maxSeconds} s at t = ${formatNumber(t)}.`;
      throw new SolveError('limit', `${fault} Raise solver.maxSeconds, or loosen the tolerance or the grid.`, { t });
    }
    if (now - this.lastProgress < PROGRESS_MILLISECONDS) return;
    this.lastProgress = now;
    const [start, end] = this.plan.problem.time;
    this.report((t - start) / (end - start) || 0);
  };

  report(fraction: number): void {
    this.controls.onProgress?.({ t: this.t, fraction, steps: this.stats.steps });
  }

  stopClock(): void {
    this.stats.seconds = (performance.now() - this.started) / 1000;
  }
}
