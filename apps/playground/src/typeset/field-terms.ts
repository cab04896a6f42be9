import { isRecord } from '@fracsolve/core/internal';
import { Names } from '@fracsolve/expressions/internal';
import { overOrders, timeDerivative, withOrder } from './derivatives.js';
import { applied, formula, negative, partial, scaled, sum, ZERO, type Formula } from './formula.js';
import { holdsName, parseSides, type Printer } from './printer.js';
import { axesIn, type Source } from './source.js';

export const U = formula('u');

/** The terms that the named models of fields are made of. A term whose coefficient is written as 0 is left out. */
export class Terms {
  readonly keys: Source['definition'];
  private readonly axes: readonly string[];
  private readonly parameters: Names;

  constructor(
    readonly printer: Printer,
    source: Source,
  ) {
    this.keys = source.definition;
    this.axes = axesIn(source);
    this.parameters = new Names(Object.keys(source.parameters));
  }

  times(coefficient: unknown, term: Formula, printer = this.printer): Formula[] {
    const factor = printer.value(coefficient ?? 1);
    return factor.tex === ZERO.tex ? [] : [scaled(factor, term)];
  }

  inTime(derivative: unknown, operand = U): Formula {
    return timeDerivative(this.printer, derivative ?? 1, operand, true);
  }

  /** The right side: these terms and the source. */
  withSource(...terms: Formula[]): Formula {
    const source = this.printer.value(this.keys.source ?? 0);
    return sum(source.tex === ZERO.tex ? terms : [...terms, source]);
  }

  /** Of u, or with the suffix t of its rate. */
  laplacian(suffix = ''): Formula {
    if (this.axes.length === 1) return partial(U, `xx${suffix}`);
    return applied('\\nabla^{2}', suffix ? partial(U, suffix) : U);
  }

  /** div(coefficient grad u). A coefficient that is the same everywhere stands in front. */
  diffusion(given: unknown): Formula[] {
    const variesInSpace = (coefficient: unknown): boolean =>
      typeof coefficient === 'string' && holdsName(parseSides(coefficient)[0], this.axes);
    if (!isRecord(given) && !variesInSpace(given)) return this.times(given, this.laplacian());
    return this.axes.flatMap((axis) => {
      const coefficient = along(given, axis);
      if (!variesInSpace(coefficient)) return this.times(coefficient, partial(U, axis + axis));
      return this.times(coefficient, partial(U, axis)).map((flux) => partial(flux, axis));
    });
  }

  advection(velocity: unknown): Formula[] {
    return this.axes.flatMap((axis) => this.times(along(velocity ?? 0, axis), partial(U, axis))).map(negative);
  }

  /** A derivative in space along each axis, summed over its orders. Its coefficient may depend on the order. */
  jumps(term: (order: Formula, axis: string, coefficient: unknown, printer: Printer) => Formula[]): Formula[] {
    const { parameters, printer, keys } = this;
    const hides = (name: string): boolean =>
      parameters.has(name) || (name !== 'alpha' && parameters.indexOf(name) >= 0);
    const ofAxis = (axis: string): Formula =>
      overOrders(printer, along(keys.order, axis), (order) =>
        sum(term(order, axis, along(keys.diffusion, axis), withOrder(printer, order, hides))),
      );
    return this.axes.map(ofAxis).filter(({ tex }) => tex !== ZERO.tex);
  }
}

/** The part of a key that belongs to an axis. One value serves all. */
function along(value: unknown, axis: string): unknown {
  return isRecord(value) && 'x' in value ? value[axis] : value;
}
