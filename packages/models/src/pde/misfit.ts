// The older schemes were written for the named models. A `pde` may use one where it has the form of such a model.
import { InputError, type FieldEquation, type ScalarFunction, type SpaceOperator } from '@fracsolve/core';
import { axesOf, listWords } from '@fracsolve/core/internal';
import { checkNotNegative } from '../field/coefficients.js';

/** The operators that the schemes of each family expect. */
const OPERATORS: Readonly<Record<string, readonly SpaceOperator['kind'][]>> = {
  local: ['diffusion', 'advection'],
  spectral: ['diffusion', 'advection'],
  riesz: ['riesz'],
  grunwald: ['one-sided', 'two-sided'],
};

function isNegative(f: ScalarFunction, equation: FieldEquation): boolean {
  try {
    checkNotNegative(f, equation, []);
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}

export function misfit(equation: FieldEquation, family: string): string | undefined {
  if (!Object.hasOwn(OPERATORS, family)) return undefined;
  const { operators, terms, domain, fieldSet } = equation;
  const kinds = OPERATORS[family];
  const other = operators.find(({ kind }) => !kinds.includes(kind));
  if (other) return `it takes ${listWords(kinds, 'and')} operators, but not the ${other.kind} operator`;
  const spreading = operators.filter(({ kind }) => kind !== 'advection');
  const bare = axesOf(domain).find((axis) => !spreading.some((each) => 'axis' in each && each.axis === axis));
  if (bare) return `it needs a ${kinds[0]} operator along ${bare}`;
  const coefficients = spreading.flatMap((each) => Object.values(each).filter((value) => typeof value === 'function'));
  if (coefficients.some((f) => isNegative(f, equation)))
    return 'it needs coefficients that are finite and not negative';
  if (operators.some((each) => each.kind === 'one-sided' && (each.order as number) <= 1))
    return 'it needs an order above 1 in space';
  if (fieldSet?.radialPower && domain.x[0] === 0)
    return 'it cannot take the centre of a symmetry, where the equation is singular';
  if (family !== 'spectral') return undefined;
  if (fieldSet?.events?.length) return 'it solves for all times at once, and finds no events';
  return terms.some(({ derivative }) => derivative.orderAt) ? 'it needs orders that do not vary' : undefined;
}
