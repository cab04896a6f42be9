// Rectangles, from references on their two axes. Under u_t, a product of two solutions on lines is a solution. Under a
// derivative with memory, the solution is an average of that product over an inner time τ ("subordination").
import { exp, over, plus, real, scaled, times } from '../../reference/complex.js';
import type { Places, Reference, Resolution, Transform } from '../known-field.js';
import { invertAll } from './bromwich.js';
import { addMultiple } from './krylov.js';
import { layersReference, layersTransform, type Layers } from './layers.js';

/** The steps in log τ. They resolve the weight of τ for orders up to about 0.8, above which it is a narrow peak. */
const SPACING = { coarse: 0.075, fine: 0.06 } as const;

/** z is about log(τ) over its usual size at the end of the span. Outside this range, τ has no weight that matters. */
const [FIRST, LAST] = [-9.5, 4];

/** Below this z the steps in log τ grow quickly, since so early a time has little weight. */
const KNEE = -6;

export function outer(alongX: Float64Array, alongY: Float64Array): Float64Array {
  const values = new Float64Array(alongX.length * alongY.length);
  alongX.forEach((factor, i) =>
    values.set(
      alongY.map((value) => factor * value),
      i * alongY.length,
    ),
  );
  return values;
}

/** The solution under u_t whose start is the product of those on the two lines. */
export function product(alongX: Reference, alongY: Reference): Reference {
  return (t, { x, y = [] }, resolution) => outer(alongX(t, { x }, resolution), alongY(t, { x: y }, resolution));
}

/** The field is the integral over τ of one part times the density of τ, and another times the chance of a later τ. */
interface Parts {
  readonly byDensity: Float64Array;
  readonly byLater?: Float64Array;
}

interface Node extends Parts {
  readonly tau: number;
  readonly weight: number;
}

function overInnerTime(
  symbol: Transform,
  end: number,
  partsAt: (tau: number, places: Places, resolution: Resolution) => Parts,
): Reference {
  const usual = 1 / symbol(real(1 / end)).re;
  const tabulate = (places: Places, resolution: Resolution): Node[] =>
    Array.from({ length: Math.ceil((LAST - FIRST) / SPACING[resolution]) }, (_, k) => {
      const z = FIRST + k * SPACING[resolution];
      const tau = usual * Math.exp(z - Math.exp(KNEE - z));
      return { tau, weight: SPACING[resolution] * tau * (1 + Math.exp(KNEE - z)), ...partsAt(tau, places, resolution) };
    });
  // The parts are the costly step, and serve every t.
  const tables = { coarse: new Map<Places, Node[]>(), fine: new Map<Places, Node[]>() };
  return (t, places, resolution) => {
    const table = tables[resolution].get(places) ?? tabulate(places, resolution);
    tables[resolution].set(places, table);
    const sums = new Float64Array(table[0].byDensity.length);
    for (const { tau, weight, byDensity, byLater } of table) {
      const [density, later] = invertAll(
        (s) => {
          const survival = over(exp(scaled(symbol(s), -tau)), s);
          return [times(symbol(s), survival), survival];
        },
        t,
        resolution,
      );
      addMultiple(sums, weight * density, byDensity);
      if (byLater) addMultiple(sums, weight * later, byLater);
    }
    return sums;
  };
}

/** Turns a solution under u_t, with no source and sides that are 0, into that under another derivative, up to `end`. */
export function withMemory(symbol: Transform, end: number, plain: Reference): Reference {
  return overInnerTime(symbol, end, (tau, places, resolution) => ({ byDensity: plain(tau, places, resolution) }));
}

/**
 * A rectangle at rest whose left side is raised at the start. Under u_t, V is the answer of the x axis to that step,
 * and W is the decay of the y axis from 1. By Duhamel's principle the field is then the integral of V′ · W over time.
 * It is integrated by parts here, since V′ is a spike on the left side.
 */
export function raisedSide(symbol: Transform, end: number, alongX: Layers, alongY: Layers): Reference {
  return overInnerTime(symbol, end, (tau, { x, y = [] }, resolution) => {
    const decay = layersTransform(alongY, y);
    const rise = layersReference(alongX)(tau, { x }, resolution);
    // −W′ has the transform 1 − s · Ŵ.
    const fall = invertAll((s) => decay(s).map((value) => plus(real(1), times(scaled(s, -1), value))), tau, resolution);
    return { byDensity: outer(rise, invertAll(decay, tau, resolution)), byLater: outer(rise, fall) };
  });
}
