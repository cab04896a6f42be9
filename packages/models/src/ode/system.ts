import {
  blocksOf,
  denseOperator,
  identityOperator,
  InputError,
  sparseOperator,
  type DenseOperator,
  type DerivativeSpec,
  type LinearOperator,
  type SolveContext,
  type StateFunction,
  type System,
  type TimeTerm,
} from '@fracsolve/core';
import type { OdeProblem, OdeTerm } from './input.js';

/** Equal for derivatives that are sure to be the same. One with a weight function is equal to itself alone. */
function identityOf(derivative: DerivativeSpec): unknown {
  const { order } = derivative;
  return typeof order === 'object' && 'over' in order ? order.weight : JSON.stringify(derivative);
}

function massOf(terms: readonly OdeTerm[], size: number): LinearOperator {
  const onDiagonal = (term: OdeTerm, i: number): boolean =>
    term.equation === i && term.unknown === i && term.coefficient === 1;
  if (terms.length === size && terms.every(onDiagonal)) return identityOperator(size);
  const rows = Int32Array.from(terms, ({ equation }) => equation);
  const columns = Int32Array.from(terms, ({ unknown }) => unknown);
  return sparseOperator(
    size,
    rows,
    columns,
    Float64Array.from(terms, ({ coefficient }) => coefficient),
  );
}

/** One term of the system for each distinct derivative. */
function timeTerms({ terms, names }: OdeProblem, context: SolveContext): TimeTerm[] {
  const groups: { identity: unknown; text: string; terms: OdeTerm[] }[] = [];
  for (const term of terms) {
    const [identity, text] = [identityOf(term.derivative), JSON.stringify(term.derivative)];
    const group = groups.find((each) => each.text === text && each.identity === identity);
    if (group) group.terms.push(term);
    else groups.push({ identity, text, terms: [term] });
  }
  return groups.map((group) => ({
    derivative: context.derivative(group.terms[0].derivative),
    mass: massOf(group.terms, names.length),
  }));
}

/**
 * A Riemann–Liouville derivative turns an initial value into a term in t^(−order). A continuous solution exists only
 * when a higher derivative of the unknown can balance that term, and when it can be integrated.
 */
function checkRiemannLiouville({ terms, names, initial }: OdeProblem, context: SolveContext): void {
  for (const { unknown, derivative: spec } of terms) {
    if (spec.type === 'caputo' || initial[unknown].every((value) => value === 0)) continue;
    const { order, subtractsInitial } = context.derivative(spec);
    if (subtractsInitial || Number.isInteger(spec.order)) continue;
    const leads = !terms.some(
      (other) =>
        other.unknown === unknown &&
        other.derivative !== spec &&
        context.derivative(other.derivative).order >= order &&
        context.derivative(other.derivative).subtractsInitial,
    );
    const mustBeZero = initial[unknown].slice(0, Math.ceil(order) - (leads ? 0 : 1));
    if (mustBeZero.every((value) => value === 0)) continue;
    const fault = `${names[unknown]} has a ${leads ? 'leading ' : ''}Riemann–Liouville derivative of order ${order} and a non-zero initial value`;
    const remedy = 'Start from 0, or use the Caputo derivative.';
    throw new InputError(`${fault}, so no continuous solution exists. ${remedy}`, { path: ['initial', unknown] });
  }
}

/** A right-hand side that returns its values, or leaves one out, would otherwise be read as zeros. */
function checkWritesAll({ rhs, names, time }: OdeProblem, state: Float64Array): void {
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
    for (let i = 0; i < size; i++) copy[i] = state[i];
    f(t, copy, out);
  };
}

function remainder(rhs: StateFunction, linear: DenseOperator): StateFunction {
  const product = new Float64Array(linear.size);
  return (t, state, out) => {
    rhs(t, state, out);
    linear.apply(state, product);
    for (let i = 0; i < out.length; i++) out[i] -= product[i];
  };
}

function jacobianParts(jacobian: StateFunction, size: number): System['jacobian'] {
  const parts = [denseOperator(size, new Float64Array(size * size))];
  return (t, state) => {
    jacobian(t, state, parts[0].values.fill(0));
    return parts;
  };
}

export function odeSystem(problem: OdeProblem, context: SolveContext): System {
  const { rhs, names, time, jumps = [], jacobian = rhs.jacobian } = problem;
  const size = names.length;
  const evaluate = rhs.texts ? rhs : onCopy(rhs, size);
  const levels = Math.max(...problem.initial.map((values) => values.length));
  const initial = Array.from({ length: levels }, (_, k) =>
    Float64Array.from(problem.initial, (values) => values[k] ?? 0),
  );
  checkRiemannLiouville(problem, context);
  checkWritesAll(problem, initial[0]);
  const entries = problem.linear
    ? Float64Array.from(problem.linear.flatMap((row) => Array.from(row)))
    : rhs.linearPart?.();
  const linear = entries && denseOperator(size, entries);
  const terms = timeTerms(problem, context);
  return {
    size,
    time,
    initial,
    names,
    blocks: blocksOf({ size, names, terms }),
    terms,
    rhs: evaluate,
    linear,
    source: linear ? remainder(evaluate, linear) : evaluate,
    affine: !problem.linear && rhs.affine === true,
    jacobian: jacobian && jacobianParts(onCopy(jacobian, size), size),
    switches: [...(rhs.switches ?? []), ...jumps.map((jump) => (t: number) => t - jump)],
    watches: rhs.watches,
    rounding: rhs.rounding,
    explain: rhs.explain,
  };
}
