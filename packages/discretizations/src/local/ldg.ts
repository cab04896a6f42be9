import { checkLimit, InputError, LIMITS, schema, type Domain, type Schema, type SpaceScheme } from '@fracsolve/core';
import { countsOn, countsSchema, largestCount, refineCounts, type AxisCounts } from '../common/cells.js';
import { assemble, declineNonlocal } from './assemble.js';
import { ldgAxis } from './ldg-axis.js';
import { localFootprint } from './footprint.js';

export interface LdgOptions {
  readonly cells: AxisCounts;
  readonly degree: number;
  readonly flux: number;
}

declare module '@fracsolve/core' {
  interface SpaceSchemes {
    ldg: Partial<LdgOptions>;
  }
}

function ldgOptions(): Schema<LdgOptions> {
  const flux = schema.map(schema.number({ min: 0, max: 1 }), (weight, path) => {
    if (weight !== 0.5) return weight;
    const reason =
      'flux cannot be 0.5: the central flux loses an order and leaves a mode undamped. Use 1, or any other weight from 0 to 1.';
    throw new InputError(reason, { path });
  });
  return schema.object({
    cells: schema.withDefault(countsSchema(1), 32, 'Cells along each axis.'),
    degree: schema.withDefault(schema.integer({ min: 0 }), 2, 'The degree of the polynomial in each cell.'),
    flux: schema.withDefault(flux, 1, 'The weight of the lower cell in the value at a face. 1 and 0 alternate purely.'),
  });
}

/** The cells on each axis, within the limits. */
function cellsOn(domain: Domain, { cells, degree }: LdgOptions): number[] {
  const counts = countsOn(domain, cells, 'cells', (count) => count * (degree + 1));
  // A row of an operator couples up to five cells.
  const entries = 5 * largestCount(cells) * (degree + 1) ** 2;
  checkLimit(entries, LIMITS.axisEntries, 'matrix entries on an axis', 'Use fewer cells or a lower degree.', [
    'solver',
    'space',
  ]);
  checkLimit(degree + 1, LIMITS.spectralPoints, 'points in a cell', 'Use a lower degree.', [
    'solver',
    'space',
    'degree',
  ]);
  return counts;
}

/** The local discontinuous Galerkin method with generalised alternating fluxes (Lu and Hou 2026). */
export const ldg: SpaceScheme<LdgOptions> = {
  contract: 1,
  kind: 'space',
  name: 'ldg',
  family: 'local',
  summary: 'Local discontinuous Galerkin of any degree, with the generalised alternating flux',
  options: /* @__PURE__ */ ldgOptions(),
  supports: ['weighted-point-mass', 'initial-rates', 'steady'],
  decline: declineNonlocal,
  order: (_equation, { degree }) => degree + 1,
  resolution: ({ cells }) => largestCount(cells),
  refine: (options) => ({ ...options, cells: refineCounts(options.cells) }),
  footprint(equation, options) {
    const { degree, flux } = options;
    // A purely alternating flux couples a cell to its neighbours, and any other to theirs too.
    const reach = (Number.isInteger(flux) ? 2 : 3) * (degree + 1) - 1;
    const axes = cellsOn(equation.domain, options).map((cells) => ({
      unknowns: cells * (degree + 1),
      reach,
      samples: cells * (degree + 3),
    }));
    return localFootprint(equation, axes, 'cells or a lower degree');
  },
  discretize(equation, options, context) {
    const { degree, flux } = options;
    const counts = cellsOn(equation.domain, options);
    return assemble(
      equation,
      (interval, ends, axis) => ldgAxis(interval, ends, counts[axis], degree, flux),
      'cells',
      context,
    );
  },
};
