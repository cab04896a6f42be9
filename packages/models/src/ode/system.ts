import {
  blocksOf,
  InputError,
  type Feature,
  type LinearOperator,
  type RightHandSide,
  type Switch,
  type SolveContext,
  type StateFunction,
  type System,
} from '@fracsolve/core';
import { switchAtTimes } from '@fracsolve/core/internal';
import { connectDelays } from './delays.js';
import type { OdeProblem } from './input.js';
import { compact, ownJacobian, ownLinearPart, writtenJacobian } from './matrices.js';
import { checkRiemannLiouville } from './riemann-liouville.js';
import { timeTerms } from './terms.js';

/** Up to this length, a loop copies sooner than a call of `set` does. */
const SHORT_COPY = 32;

/** A right-hand side that returns its values, or leaves one out, would otherwise be read as zeros. */
function checkWritesAll(rhs: RightHandSide, { names, time }: OdeProblem, state: Float64Array): void {
  if (rhs.texts) return;
  const unwritten = 1.234567890123456e-300;
  const out = new Float64Array(state.length).fill(unwritten);
  rhs(time[0], state.slice(), out);
  const index = out.indexOf(unwritten);
  if (index < 0) return;
  const remedy = 'It must assign every entry of its third argument, as in (t, [y], out) => { out[0] = -y; }.';
  throw new InputError(`rhs did not write out[${index}], the value for ${names[index]}. ${remedy}`, { path: ['rhs'] });
}

/** Gives a user's function its own copy of the state, so that a line such as y[0] = max(y[0], 0) cannot reach the solver. */
function onCopy(f: StateFunction, size: number): StateFunction {
  const copy = new Float64Array(size);
  return (t, state, out) => {
    if (size > SHORT_COPY && state.length === size) copy.set(state);
    else for (let i = 0; i < size; i++) copy[i] = state[i];
    f(t, copy, out);
  };
}

function remainder(rhs: StateFunction, linear: LinearOperator): StateFunction {
  const product = new Float64Array(linear.size);
  return (t, state, out) => {
    rhs(t, state, out);
    linear.apply(state, product);
    for (let i = 0; i < out.length; i++) out[i] -= product[i];
  };
}

/** The switches of the left sides, and those that a program lists. */
function ownSwitches({ terms, jumps = [] }: OdeProblem): Switch[] {
  const known = terms.flatMap(({ derivative, offset }) => [derivative.orderAt, ...(offset?.levels ?? [])]);
  const listed = jumps.length ? [switchAtTimes(Float64Array.from(new Set(jumps)).sort())] : [];
  return [...new Set(known.flatMap((each) => each?.switches ?? [])), ...listed];
}

function needsOf({ terms, names }: OdeProblem): Feature[] {
  const differential = new Set(terms.filter(({ coefficient }) => coefficient !== 0).map(({ equation }) => equation));
  const needs: Feature[] = differential.size < names.length ? ['constraints'] : [];
  return terms.some(({ offset }) => offset?.jumps) ? [...needs, 'jumps'] : needs;
}

export function odeSystem(problem: OdeProblem, context: SolveContext): System {
  const { rhs, delays, switches } = connectDelays(problem);
  const { names, time, auxiliary = 0, sparsity } = problem;
  const jacobian = problem.jacobian ?? (rhs.sparse ? undefined : rhs.jacobian);
  for (const warning of problem.warnings ?? []) context.warn(warning);
  const { before } = rhs;
  const size = names.length;
  const evaluate = rhs.texts ? rhs : onCopy(rhs, size);
  const levels = problem.initial.reduce((most, { length }) => Math.max(most, length), 0);
  const initial = Array.from({ length: levels }, (_, k) =>
    Float64Array.from(problem.initial, (values) => values[k] ?? 0),
  );
  checkRiemannLiouville(problem, context);
  checkWritesAll(rhs, problem, initial[0]);
  const linear = problem.linear
    ? compact(size, Float64Array.from(problem.linear.flatMap((row) => Array.from(row))))
    : ownLinearPart(rhs, size);
  const terms = timeTerms(problem, context);
  return {
    size,
    time,
    initial,
    names,
    blocks: blocksOf({ size, names, terms }).map((block, i) =>
      i < size - auxiliary ? block : { ...block, auxiliary: true },
    ),
    terms,
    rhs: evaluate,
    before: before && { rhs: before, jacobian: ownJacobian(before, size) },
    linear,
    source: linear ? remainder(evaluate, linear) : evaluate,
    affine: !problem.linear && rhs.affine === true,
    jacobian: jacobian ? writtenJacobian(onCopy(jacobian, size), size) : ownJacobian(rhs, size),
    sparsity,
    switches: [...(rhs.switches ?? []), ...switches, ...ownSwitches(problem)],
    watches: rhs.watches,
    rounding: rhs.rounding,
    explain: rhs.explain,
    delays,
    needs: needsOf(problem),
    pathOf: (equation) => ['rhs', equation],
  };
}
