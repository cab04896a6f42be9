import {
  highestOrder,
  LIMITS,
  schema,
  type FieldEquation,
  type Schema,
  type SolveContext,
  type SpaceTimeResult,
  type SpaceTimeScheme,
} from '@fracsolve/core';
import { hasJumpAcrossEnds } from './boundary.js';
import { resolveDerivative } from './discrete-system.js';
import type { Task } from './solve-series.js';
import { declineOperator } from './space-operator.js';
import { firstDegrees, footprintAt } from './degrees.js';

/** The options of every space-time scheme. */
export interface SpectralOptions {
  /** One degree, or one for each axis. A degree that is left out is raised until the tolerance is met. */
  readonly degree?: number | { readonly x?: number; readonly y?: number; readonly t?: number };
  /** `dense` writes the system out in full. It gives the same solution far more slowly, and is there for comparison. */
  readonly linearSolver?: 'kronecker' | 'dense';
}

/** The least degrees in space and in time at which a scheme has an equation to solve. */
export function spectralKeys(
  leastInSpace: number,
  leastInTime: number,
): {
  readonly [Key in keyof SpectralOptions]-?: Schema<SpectralOptions[Key]>;
} {
  const from = (min: number): Schema<number> => schema.integer({ min, max: LIMITS.spectralDegree });
  const inSpace = schema.optional(from(leastInSpace));
  const perAxis = schema.object({ x: inSpace, y: inSpace, t: schema.optional(from(leastInTime)) });
  return {
    degree: schema.optional(
      schema.union(from(leastInSpace), perAxis),
      'The degree, or { x, y, t }. One that is left out is raised until the tolerance is met.',
    ),
    linearSolver: schema.withDefault(
      schema.choice(['kronecker', 'dense']),
      'kronecker',
      'How the linear systems are solved. The dense solver is slow, and is there for comparison.',
    ),
  };
}

function declineEquation(equation: FieldEquation, { degree }: SpectralOptions): string | undefined {
  const { terms, operators, initial, domain } = equation;
  const reason = [
    ...operators.map((operator) => declineOperator(operator, false)),
    ...terms.flatMap((term) => term.operators.map((operator) => declineOperator(operator, true))),
  ].find(Boolean);
  if (reason) return reason;
  if (terms.some(({ derivative }) => highestOrder(derivative.order) > 1)) return 'it needs orders up to 1 in time';
  if (typeof initial !== 'function') return 'a point mass has no expansion in smooth functions';
  if (hasJumpAcrossEnds(equation)) return 'a diffusion coefficient jumps across the periodic ends';
  if (!domain.y && typeof degree === 'object' && degree.y !== undefined)
    return 'degree.y is given, and the domain has no y';
  return undefined;
}

/** Raises the given degrees by half. With none given, the first refinement fixes a low one. */
function refineDegree(degree: SpectralOptions['degree']): SpectralOptions['degree'] {
  const finer = (each: number): number => Math.max(each + 2, Math.ceil(1.5 * each));
  if (typeof degree !== 'object') return degree === undefined ? 8 : finer(degree);
  return Object.fromEntries(Object.entries(degree).map(([axis, each]) => [axis, finer(each)]));
}

interface SpectralScheme<Options> extends Pick<SpaceTimeScheme<Options>, 'name' | 'summary' | 'options' | 'decline'> {
  solve(task: Task, options: Options): SpaceTimeResult;
}

/** A plugin of the `spectral` family. */
export function spectralScheme<Options extends SpectralOptions>(
  own: SpectralScheme<Options>,
): SpaceTimeScheme<Options> {
  return {
    ...own,
    contract: 1,
    kind: 'spaceTime',
    family: 'spectral',
    decline: (equation, options) => declineEquation(equation, options) ?? own.decline?.(equation, options),
    resolution: ({ degree }) => (typeof degree === 'object' ? (degree.t ?? degree.x ?? degree.y) : degree),
    refine: (options) => ({ ...options, degree: refineDegree(options.degree) }),
    footprint: (equation, options) => footprintAt(firstDegrees(options, equation), options),
    solve(equation: FieldEquation, options: Options, context: SolveContext) {
      const derivatives = equation.terms.map(({ derivative }) => resolveDerivative(derivative, context));
      return own.solve({ equation, derivatives, context }, options);
    },
  };
}
