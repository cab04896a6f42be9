// Parameters that a condition at the far end fixes. Both the parameter and the solution are compared.
import { mittagLeffler } from 'fracsolve';
import { FLOOR, type Families } from '../known-problem.js';
import { rounded } from '../random.js';
import { nextCrossing } from '../reference/firing.js';
import { manufacture } from '../reference/manufactured.js';

export const CONDITIONS: Families = {
  /** The reaction rises with y, so that one slope alone meets the condition. An error in it grows along the span. */
  'two-point problem'(random) {
    const [order, end] = [random.pick([2, random.between(1.1, 2)]), random.decades(0.3, 10)];
    const rate = rounded((random.between(0.5, 4) / end) ** order);
    const known = manufacture(
      random,
      order,
      end,
      (y) => `${y.derivative(order, 2)} - ${rate}*(${y.now} + sin(${y.now})/2)`,
    );
    const [start, slope] = known.input.initial.y;
    return {
      ...known,
      input: {
        ...known.input,
        parameters: { slope: random.pick([0, random.between(-3, 3)]) },
        conditions: { slope: `y(${end}) = ${known.exact(end)[0]}` },
        initial: { y: [start, 'slope'] },
      },
      parameters: { slope },
    };
  },

  /** One of the first modes of a string. From order 1.8 up, there are at least four. */
  eigenvalue(random) {
    const [order, length] = [random.pick([2, random.between(1.8, 2)]), random.decades(0.01, 100)];
    const mode = random.pick([1, 2, 3]);
    const shape = (x: number): number => x * mittagLeffler(-(x ** order), order, 2);
    let zero = 1;
    for (let k = 1; k <= mode; k++) zero = nextCrossing((x) => (-1) ** k * shape(x), zero);
    const wavenumber = zero / length;
    return {
      input: {
        parameters: { lambda: rounded(wavenumber ** order * random.between(0.9, 1.1)) },
        conditions: { lambda: `y(${length}) = 0` },
        equations: [`D[${order}] y = -lambda*y`],
        initial: { y: [0, 1] },
      },
      time: [0, length],
      names: ['y'],
      exact: (t) => [shape(wavenumber * t) / wavenumber],
      floor: FLOOR.peak,
      parameters: { lambda: wavenumber ** order },
    };
  },
};
