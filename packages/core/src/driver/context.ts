import type { Derivative, DerivativeSpec } from '../contracts/derivatives.js';
import type { SolveOptions } from '../contracts/options.js';
import type { SolveContext } from '../contracts/plugins.js';
import type { Statistics } from '../contracts/problem.js';
import { SolveError } from '../common/errors.js';
import type { Plan } from '../planning/plan.js';
import type { Registry } from '../planning/registry.js';
import { formatNumber } from '../common/text.js';

export interface Controls extends Pick<SolveOptions, 'signal' | 'onProgress'> {
  /** See {@link SolveContext.pass}. */
  readonly pass?: number;
  /** When the first pass began, by `performance.now()`. All passes share one `maxSeconds`. */
  readonly started?: number;
}

const PROGRESS_MILLISECONDS = 50;

/** The state of one solve that the driver shares with plugins: tolerances, counts, warnings and the clock. */
export class RunContext implements SolveContext {
  readonly rtol: number;
  readonly atol: number;
  readonly atolIsDefault: boolean;
  readonly pass: number;
  outputTimes: readonly number[];
  readonly stats: Statistics = {
    steps: 0,
    rejectedSteps: 0,
    evaluations: 0,
    jacobians: 0,
    factorizations: 0,
    iterations: 0,
    seconds: 0,
  };
  readonly warnings: string[] = [];
  /** How far the solve has come. */
  t: number;

  private readonly started = performance.now();
  private lastProgress = this.started;

  constructor(
    private readonly registry: Registry,
    private readonly plan: Plan,
    private readonly controls: Controls,
  ) {
    this.rtol = plan.rtol;
    this.atol = plan.atol;
    this.atolIsDefault = plan.options.atol === undefined;
    this.pass = controls.pass ?? 0;
    this.outputTimes = plan.problem.output?.times ?? [];
    this.t = plan.problem.time[0];
  }

  readonly derivative = ({ type, ...given }: DerivativeSpec, tolerance = this.rtol / 100): Derivative => {
    const plugin = this.registry.get('derivative', type, ['derivative', 'type']);
    return plugin.create(plugin.options.parse(given, ['derivative']), Math.max(1e-14, tolerance));
  };

  readonly warn = (message: string): void => {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  };

  readonly checkpoint = (): void => {
    const { signal, onProgress, started = this.started } = this.controls;
    const { maxSeconds } = this.plan.options;
    const { t } = this;
    if (signal?.aborted) {
      throw new SolveError('cancelled', `The solve was cancelled at t = ${formatNumber(t)}.`, {
        t,
        cause: signal.reason,
      });
    }
    if (maxSeconds === undefined && !onProgress) return;
    const now = performance.now();
    if (maxSeconds !== undefined && now - started > 1000 * maxSeconds) {
      const fault = `The solve reached its limit of ${maxSeconds} s at t = ${formatNumber(t)}.`;
      throw new SolveError('limit', `${fault} Raise solver.maxSeconds, or loosen the tolerance or the grid.`, { t });
    }
    if (now - this.lastProgress < PROGRESS_MILLISECONDS) return;
    this.lastProgress = now;
    const [start, end] = this.plan.problem.time;
    this.report((t - start) / (end - start));
  };

  report(fraction: number): void {
    this.controls.onProgress?.({ t: this.t, fraction, steps: this.stats.steps });
  }

  stopClock(): void {
    this.stats.seconds = (performance.now() - this.started) / 1000;
  }
}
