// Follows a departure over any number of decades, by scaling it back to size 1 together with its memory.
import { InputError, type Stepper, type TimeScheme } from '@fracsolve/core';
import { legendreValues } from '@fracsolve/core/internal';

/** A departure is scaled back once its size is this far from 1, so that one absolute tolerance suits it throughout. */
const MOST_DRIFT = 4;

/** Where a departure passes through 0, its size counts as this share of that over the step, so that it has a logarithm. */
const LEAST_SHARE = 0.01;

/** The root mean square of a solution over its last step, which does not vanish where the solution passes through 0. */
function sizeOverStep({ state, coefficients = state }: Stepper): number {
  let sum = 0;
  for (let at = 0; at < coefficients.length; at++)
    sum += coefficients[at] ** 2 / (2 * Math.floor(at / state.length) + 1);
  return Math.sqrt(sum);
}

/** The length of a solution at a share of its last step. */
function sizeAt({ state, coefficients = state }: Stepper, share: number): number {
  const basis = legendreValues(coefficients.length / state.length - 1, 2 * share - 1);
  return Math.hypot(
    ...state.map((_, i) => basis.reduce((sum, value, k) => sum + value * coefficients[k * state.length + i], 0)),
  );
}

/** The logarithm of the size of a departure, at given times. */
export class Growth {
  readonly logarithms: number[] = [];

  constructor(private readonly times: readonly number[]) {}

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
      const hasDrifted = size > MOST_DRIFT || (size > 0 && size < 1 / MOST_DRIFT);
      const doublings = hasDrifted ? Math.round(Math.log2(size)) : 0;
      if (hasDrifted) rescale(2 ** -doublings);
      taken += doublings * Math.LN2;
      const from = stepper.t;
      step();
      size = sizeOverStep(stepper);
      if (!(stepper.t > from)) return;
      const { times, logarithms } = this;
      while (times[logarithms.length] <= stepper.t) {
        const share = (times[logarithms.length] - from) / (stepper.t - from);
        logarithms.push(taken + Math.log(Math.max(sizeAt(stepper, share), LEAST_SHARE * size)));
      }
    };
    return stepper;
  }
}
