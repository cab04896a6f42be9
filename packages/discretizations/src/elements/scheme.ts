import {
  constantValue,
  type FieldEquation,
  type FieldLayout,
  type FieldSet,
  type GridAdviser,
  type SolveContext,
  type SpaceScheme,
} from '@fracsolve/core';
import { axesOf, equationOf } from '@fracsolve/core/internal';
import { countsOn, largestCount, refineCounts } from '../common/cells.js';
import { shareAt } from '../common/singular-zones.js';
import { denseCost } from '../common/step-cost.js';
import { Equations } from '../coupled/equations.js';
import { FieldMesh } from '../coupled/field-mesh.js';
import { PosednessCheck } from '../coupled/ill-posed.js';
import { layoutOf, resetsOf, startingFromData } from '../coupled/layout.js';
import { systemOf } from '../coupled/system.js';
import { zonesOfSet } from '../coupled/zones.js';
import { declineNonlocal } from '../local/assemble.js';
import { isFractional } from '../local/axis-operator.js';
import { elementAdviser } from './adviser.js';
import { elementsFootprint, nonlocalCount } from './footprint.js';
import { evenPieces, firstMesh } from './first-mesh.js';
import type { LineMesh } from './line.js';
import { elementsOptions, givenMesh, type ElementsOptions } from './options.js';
import { WAVES } from './refine.js';
import { withSlivers } from './slivers.js';
import { meshOfPieces } from './split.js';
import { surveyOf, type Survey } from './survey.js';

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

function declineField(equation: FieldEquation): string | undefined {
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
  if (mesh) return axes.map((axis) => givenMesh(mesh, equation, axis, survey.breaks[axis]));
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

/** An equation with no set is the one field u. */
function setOf(equation: FieldEquation): FieldSet {
  return equation.fieldSet ?? { ...equation, fields: [{ ...equation, name: 'u' }] };
}

function adviserOf(
  equation: FieldEquation,
  equations: Equations,
  layout: FieldLayout,
  context: SolveContext,
): GridAdviser {
  const { mesh } = equations;
  const [{ domain }, { set }, survey] = [equation, mesh, surveyOf(equation)];
  const [{ lines }] = mesh.fields;
  const zones = zonesOfSet(set, survey, context);
  const rules = lines.map(({ interval }, k) => ({
    interval,
    usualDegree: usualDegree(equation, context),
    checkDegrees: domain.y ? 1 : 2,
    anchors: [interval[0], ...survey.breaks[axesOf(domain)[k]], interval[1]],
    singularities: zones.flatMap((zone) => {
      const place = zone.centre[k];
      const power = Math.max(0, 1 - zone.damping);
      return place === undefined
        ? []
        : { place, radius: zone.radius[k], power, shareAt: (depth: number) => shareAt(depth, zone) };
    }),
  }));
  const isFull = set.fields.some((field) => nonlocalCount(field) > 0);
  const costOf = ([nx, ny]: readonly number[]): number => (ny ? nx * ny : isFull ? denseCost(nx) : nx);
  const watched = set.fields.filter(({ auxiliary }) => !auxiliary).length;
  const carried = equation.fieldSet ? equations.carriedFields() : [];
  return elementAdviser({ lines, rules, zones, layout, watched, carried, costOf });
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
  supports: ['weighted-point-mass', 'several-fields', 'formulas', 'initial-rates', 'steady'],
  choosesGrid: true,
  decline(equation) {
    const set = setOf(equation);
    return set.fields.map((field) => declineField(equationOf(set, field))).find(Boolean);
  },
  // A fractional operator takes a share of the order, which depends on how the field leaves the ends.
  order: (equation, options) =>
    isEven(options) && !setOf(equation).fields.some((field) => nonlocalCount(field))
      ? (options.degree ?? EVEN.degree) + 1
      : undefined,
  resolution(options) {
    const { mesh, cells = EVEN.cells } = options;
    if (mesh)
      return Math.max(...Object.values(mesh).map(({ degrees }) => degrees.reduce((sum, degree) => sum + degree, 1)));
    return isEven(options) ? largestCount(cells) : undefined;
  },
  refine(options) {
    const { mesh, cells = EVEN.cells } = options;
    if (!mesh) return { ...options, cells: isEven(options) ? refineCounts(cells) : cells };
    const raised = (line: LineMesh): LineMesh => ({
      ...line,
      degrees: line.degrees.map((degree) => degree + 2 * (line.waves ? Math.ceil((WAVES.check * degree) / 2) : 1)),
    });
    return { mesh: { x: raised(mesh.x), ...(mesh.y && { y: raised(mesh.y) }) } };
  },
  footprint(equation, options, context) {
    return elementsFootprint(setOf(equation), meshesOf(equation, surveyOf(equation), options, context));
  },
  discretize(equation, options, context) {
    const survey = surveyOf(equation);
    const slanted = survey.data.find(({ hasSlantedJump }) => hasSlantedJump);
    if (slanted) {
      const fault = `The ${slanted.role} has a jump that moves or is not parallel to an axis, and no face of a cell can follow it.`;
      context.warn(
        `${fault} The error near it falls slowly, and may exceed its estimate. Smooth the jump, with tanh for instance.`,
      );
    }
    // A named model has checked the signs of its coefficients. A set may hold anything.
    const isChecked = equation.fieldSet !== undefined;
    const meshes = meshesOf(equation, survey, options, context);
    const mesh = new FieldMesh(setOf(equation), meshes, { jumpsInCells: slanted !== undefined, isChecked }, context);
    const equations = new Equations(mesh, context);
    const posedness = isChecked ? new PosednessCheck(equations) : undefined;
    posedness?.checkStart();
    const layout = layoutOf(equations);
    const system = systemOf(equations);
    const discretization = { system, layout: startingFromData(layout, equations), resetOf: resetsOf(equations) };
    if (!context.gridTolerance) return discretization;

    const adviser = adviserOf(equation, equations, layout, context);
    function observe(t: number, state: Float64Array, weight: number): void {
      adviser.observe?.(t, state, weight);
      posedness?.check(t, state);
      if (context.outputTimes.includes(t)) posedness?.warnOfOvershoot(t, state, context);
    }
    return { ...discretization, adviser: { ...adviser, observe } };
  },
};
