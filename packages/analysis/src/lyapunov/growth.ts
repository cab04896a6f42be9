// Follows a departure over any number of decades, by scaling it back to size 1 together with its memory.
import { InputError, type Stepper, type TimeScheme } from '@fracsolve/core';
import { countUpTo } from '@fracsolve/core/internal';

/** A departure is scaled back once its size is this far from 1, so that one absolute tolerance suits it throughout. */
const MOST_DRIFT = 4;

/** The root mean square of a solution over its last step, which does not vanish where the solution passes through 0. */
function sizeOverStep({ state, coefficients = state }: Stepper): number {
  let sum = 0;
  for (let at = 0; at < coefficients.length; at++)
    sum += coefficients[at] ** 2 / (2 * Math.floor(at / state.length) + 1);
  return Math.sqrt(sum);
}

/** The logarithm of the size of a departure, in the middle of each step. */
export class Growth {
  private readonly times: number[] = [];
  private readonly logarithms: number[] = [];

  at(t: number): number {
    const { times, logarithms } = this;
    const k = Math.max(1, Math.min(times.length - 1, countUpTo(times, t)));
    return logarithms[k - 1] + ((t - times[k - 1]) / (times[k] - times[k - 1])) * (logarithms[k] - logarithms[k - 1]);
  }

  /** A scheme that solves a linear system as `scheme` does, but keeps it near size 1, and records here what it took away. */
  recording(scheme: TimeScheme): TimeScheme {
    return { ...scheme, start: (...given) => this.keptInRange(scheme.start(...given), scheme.name) };
  }

  private keptInRange(stepper: Stepper, name: string): Stepper {
    if (!stepper.rescale) throw new InputError(`the scheme ${name} cannot rescale its memory. Use the built-in one.`);
    const [step, rescale] = [stepper.step.bind(stepper), stepper.rescale.bind(stepper)];
    let [size, taken] = [1, 0];
    stepper.step = (): void => {
      // A power of 2 changes no digit.
      const doublings = size > MOST_DRIFT || size < 1 / MOST_DRIFT ? Math.round(Math.log2(size)) : 0;
      if (doublings !== 0 && size > 0) rescale(2 ** -doublings);
      taken += doublings * Math.LN2;
      const from = stepper.t;
      step();
      size = sizeOverStep(stepper);
      if (!(stepper.t > from)) return;
      this.times.push((from + stepper.t) / 2);
      this.logarithms.push(taken + Math.log(size));
    };
    return stepper;
  }
}
