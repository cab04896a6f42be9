// The named models of fields, each with the coefficients of the file in its equation.
import { isRecord } from '@fracsolve/core/internal';
import { rieszDerivative, sidedDerivative } from './derivatives.js';
import { Terms, U } from './field-terms.js';
import { equation, formula, negative, partial, product, sum, type Formula } from './formula.js';
import type { Printer } from './printer.js';
import { entriesOf, type Line, type Source } from './source.js';

function superdiffusion(terms: Terms, term: Parameters<Terms['jumps']>[0]): string[] {
  return [equation(terms.inTime(terms.keys.derivative), terms.withSource(...terms.jumps(term)))];
}

function kellerSegel(terms: Terms): string[] {
  const { printer, keys } = terms;
  const attractant = formula(printer.symbols.spare('C', 'A'));
  printer.legend.set(attractant.tex, 'attractant');
  const derivative = (key: string, operand: Formula): Formula =>
    sidedDerivative(printer, operand, printer.value(entriesOf(keys.orders)[key]), 'x', '+');
  const flux = product(U, derivative('gradient', attractant));
  const drift = terms.times(keys.chemotaxis, derivative('flux', flux)).map(negative);
  const spread = terms.times(keys.diffusion, derivative('diffusion', U));
  return [
    equation(terms.inTime(keys.derivative), terms.withSource(...drift, ...spread)),
    equation(sum(terms.times(keys.attractantDiffusion, derivative('attractant', attractant))), negative(U)),
  ];
}

const MODELS: Readonly<Record<string, (terms: Terms) => string[]>> = {
  'time-fractional-diffusion'(terms) {
    const { derivative, diffusion, velocity } = terms.keys;
    const right = terms.withSource(...terms.diffusion(diffusion), ...terms.advection(velocity));
    return [equation(terms.inTime(derivative), right)];
  },
  'rayleigh-stokes'(terms) {
    const { order, viscosity, memory } = terms.keys;
    const spread = terms.diffusion(memory);
    const remembered = spread.length ? [terms.inTime({ type: 'riemann-liouville', order }, sum(spread))] : [];
    return [equation(partial(U, 't'), terms.withSource(...terms.diffusion(viscosity), ...remembered))];
  },
  sobolev(terms) {
    const { order, lambda, sigma } = terms.keys;
    const spread = [...terms.times(lambda, terms.laplacian('t')), ...terms.times(sigma, terms.laplacian())];
    return [equation(sum([terms.inTime({ order }), ...spread.map(negative)]), terms.withSource())];
  },
  'keller-segel': kellerSegel,
  'riesz-diffusion': (terms) =>
    superdiffusion(terms, (order, axis, coefficient, printer) =>
      terms.times(coefficient, rieszDerivative(printer, U, order, axis), printer),
    ),
  'riemann-liouville-diffusion': (terms) =>
    superdiffusion(terms, (order, axis, coefficient, printer) =>
      terms.times(coefficient, sidedDerivative(printer, U, order, axis, '+'), printer),
    ),
  'two-sided-diffusion': (terms) =>
    superdiffusion(terms, (order, axis, coefficient, printer) => {
      const { left, right } = isRecord(coefficient) ? coefficient : { left: coefficient, right: coefficient };
      const flux = [
        ...terms.times(left, sidedDerivative(printer, U, order, axis, '+'), printer),
        ...terms.times(right, sidedDerivative(printer, U, order, axis, '-'), printer).map(negative),
      ];
      return flux.length ? [partial(sum(flux), axis)] : [];
    }),
};

/** A model that is not known here has no lines. */
export function fieldModel(printer: Printer, source: Source): Line[] {
  const model = String(source.definition.model);
  if (!Object.hasOwn(MODELS, model)) return [];
  return MODELS[model](new Terms(printer, source)).map((tex) => () => tex);
}
