import {
  constantValue,
  InputError,
  type FieldEquation,
  type FieldLayout,
  type SolveContext,
  type SpaceScheme,
} from '@fracsolve/core';
import { axesOf } from '@fracsolve/core/internal';
import { countsOn, largestCount, refineCounts } from '../common/cells.js';
import { evaluateOnGrid } from '../common/nodes.js';
import { shareAt } from '../common/singular-zones.js';
import { denseCost } from '../common/step-cost.js';
import { assemble, declineNonlocal } from '../local/assemble.js';
import { isFractional } from '../local/axis-operator.js';
import { elementAdviser } from './adviser.js';
import { elementAxis } from './axis.js';
import { elementsFootprint } from './footprint.js';
import { evenPieces, firstMesh } from './first-mesh.js';
import { Line, type LineMesh } from './line.js';
import { elementsOptions, givenMesh, type ElementsOptions } from './options.js';
import { withSlivers } from './slivers.js';
import { meshOfPieces } from './split.js';
import { surveyOf, type Survey } from './survey.js';
import { singularZones } from './zones.js';

declare module '@fracsolve/core' {
  interface SpaceSchemes {
    elements: ElementsOptions;
  }
}

/** An even mesh for which only one of the two is given. */
const EVEN = { cells: 8, degree: 4 };

function isEven({ cells, degree }: ElementsOptions): boolean {
  return cells !== undefined || degree !== undefined;
}

/** A resolved cell gains about one digit with each degree. A rectangle pays more for each, and starts one lower. */
function usualDegree({ domain }: FieldEquation, { rtol, gridTolerance = rtol }: SolveContext): number {
  return Math.max(4, Math.round(-Math.log10(gridTolerance)) + (domain.y ? 1 : 2));
}

function decline(equation: FieldEquation): string | undefined {
  const fractional = equation.operators.filter(isFractional);
  for (const operator of fractional) {
    const ends = equation.boundary[operator.axis] ?? 'periodic';
    if (
      ends === 'periodic' ||
      [ends.lower, ends.upper].some((end) => end.gradientWeight !== 0 || constantValue(end.data) !== 0)
    )
      return `the ${operator.kind} operator needs u = 0 at both ends of its axis`;
  }
  return declineNonlocal({ ...equation, operators: equation.operators.filter((operator) => !isFractional(operator)) });
}

function meshesOf(
  equation: FieldEquation,
  survey: Survey,
  options: ElementsOptions,
  context: SolveContext,
): LineMesh[] {
  const { domain } = equation;
  const { mesh, cells = EVEN.cells, degree = EVEN.degree } = options;
  const axes = axesOf(domain);
  if (mesh) return axes.map((axis) => givenMesh(mesh, domain, axis, survey.breaks[axis]));
  if (!isEven(options))
    return axes.map((axis) =>
      firstMesh(equation, survey, axis, usualDegree(equation, context), context.gridTolerance ?? context.rtol),
    );
  const counts = countsOn(domain, cells, 'cells', (count) => count * degree + 1);
  return axes.map((axis, k) => {
    const pieces = evenPieces(domain[axis] ?? domain.x, survey.breaks[axis], counts[k], degree);
    return meshOfPieces(withSlivers(pieces, equation, survey, axis, survey.breaks[axis], context.rtol));
  });
}

/** At the start the field is the data as given, and not their projection, which has rounded their jumps. */
function startingFromData(layout: FieldLayout, { initial, time }: FieldEquation, start: Float64Array): FieldLayout {
  if (typeof initial !== 'function') return layout;
  return {
    ...layout,
    sample(name, t, state, grid) {
      const values = layout.sample(name, t, state, grid);
      if (t !== time[0] || state.some((value, i) => value !== start[i])) return values;
      return evaluateOnGrid(initial, grid, t).map((value, i) => (Number.isFinite(value) ? value : values[i]));
    },
  };
}

/** Continuous spectral elements on an uneven mesh, which the driver refines to the tolerance. docs/space.md gives the method. */
export const elements: SpaceScheme<ElementsOptions> = {
  contract: 1,
  kind: 'space',
  name: 'elements',
  family: 'elements',
  replaceable: true,
  summary: 'Elements of high degree, on a mesh that the tolerance chooses. The default.',
  options: /* @__PURE__ */ elementsOptions(),
  supports: ['weighted-point-mass'],
  choosesGrid: true,
  decline,
  // A fractional operator takes a share of the order, which depends on how the field leaves the ends.
  order: ({ operators }, options) =>
    isEven(options) && !operators.some(isFractional) ? (options.degree ?? EVEN.degree) + 1 : undefined,
  resolution(options) {
    const { mesh, cells = EVEN.cells } = options;
    if (mesh)
      return Math.max(...Object.values(mesh).map(({ degrees }) => degrees.reduce((sum, degree) => sum + degree, 1)));
    return isEven(options) ? largestCount(cells) : undefined;
  },
  refine(options) {
    const { mesh, cells = EVEN.cells } = options;
    if (!mesh) return { ...options, cells: isEven(options) ? refineCounts(cells) : cells };
    const raised = (line: LineMesh): LineMesh => ({ ...line, degrees: line.degrees.map((degree) => degree + 2) });
    return { mesh: { x: raised(mesh.x), ...(mesh.y && { y: raised(mesh.y) }) } };
  },
  footprint(equation, options, context) {
    return elementsFootprint(equation, meshesOf(equation, surveyOf(equation), options, context));
  },
  discretize(equation, options, context) {
    const { domain, boundary, operators } = equation;
    const axes = axesOf(domain);
    const survey = surveyOf(equation);
    const slanted = survey.data.find(({ hasSlantedJump }) => hasSlantedJump);
    if (slanted) {
      const fault = `The ${slanted.role} has a jump that moves or is not parallel to an axis, and no face of a cell can follow it.`;
      context.warn(
        `${fault} The error near it falls slowly, and may exceed its estimate. Smooth the jump, with tanh for instance.`,
      );
    }
    const lines = meshesOf(equation, survey, options, context).map(
      (mesh, k) => new Line(mesh, boundary[axes[k]] ?? 'periodic'),
    );
    if (lines.some(({ size }) => size === 0)) {
      const reason =
        'one cell of degree 1 has no unknown between its two given ends. Use more cells or a higher degree.';
      throw new InputError(reason, { path: ['solver', 'space'] });
    }
    const axisSchemes = lines.map((line) => elementAxis(line, { domain, context }, slanted !== undefined));
    const { system, layout } = assemble(equation, (_interval, _ends, k) => axisSchemes[k], 'cells', context);
    const discretization = { system, layout: startingFromData(layout, equation, system.initial[0]) };
    if (!context.gridTolerance) return discretization;

    const zones = singularZones(equation, survey, context);
    const rules = lines.map(({ interval }, k) => ({
      interval,
      usualDegree: usualDegree(equation, context),
      checkDegrees: domain.y ? 1 : 2,
      anchors: [interval[0], ...survey.breaks[axes[k]], interval[1]],
      singularities: zones.flatMap((zone) => {
        const place = zone.centre[k];
        const power = Math.max(0, 1 - zone.damping);
        return place === undefined
          ? []
          : { place, radius: zone.radius[k], power, shareAt: (depth: number) => shareAt(depth, zone) };
      }),
    }));
    const costOf = ([nx, ny]: readonly number[]): number =>
      ny ? nx * ny : operators.some(isFractional) ? denseCost(nx) : nx;
    return { ...discretization, adviser: elementAdviser({ lines, rules, zones, layout, costOf }) };
  },
};
