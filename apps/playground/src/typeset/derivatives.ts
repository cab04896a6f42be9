// Derivatives of every type, of one order, of several, or of a distribution of them.
import { isRecord } from '@fracsolve/core/internal';
import { spelledOut } from '@fracsolve/expressions/internal';
import { applied, atLeast, formula, LEVEL, ONE, partial, scaled, sum, type Formula } from './formula.js';
import type { Printer } from './printer.js';
import { plainLetters, symbolOf } from './symbols.js';

/** The mark at the upper left of the D, and the name in the legend. A plugin's type is marked with its own name. */
const TYPES = new Map([
  ['caputo', ['C', 'Caputo']],
  ['riemann-liouville', ['RL', 'Riemann–Liouville']],
  ['tempered', ['T', 'tempered Caputo']],
  ['prabhakar', ['P', 'Caputo–Prabhakar']],
  ['caputo-fabrizio', ['CF', 'Caputo–Fabrizio']],
  ['atangana-baleanu', ['AB', 'Atangana–Baleanu']],
]);

/** A printer in which `alpha` stands for an order, except where a parameter `hides` it. */
export function withOrder(printer: Printer, order: Formula, hides: (name: string) => boolean = () => false): Printer {
  return printer.speaking((node) =>
    node.type === 'name' && spelledOut(node.name) === 'alpha' && !hides(node.name) ? order : undefined,
  );
}

/** The sum or the integral of a term over the orders that a key gives. */
export function overOrders(printer: Printer, orders: unknown, term: (order: Formula) => Formula): Formula {
  if (Array.isArray(orders))
    return sum(orders.map(({ order, weight }) => scaled(printer.value(weight ?? 1), term(printer.value(order)))));
  if (!isRecord(orders)) return term(printer.value(orders));
  const variable = formula(printer.symbols.spare('\\alpha', '\\nu', '\\beta', '\\mu'));
  const [from, to] = (orders.over as unknown[]).map((end) => printer.value(end).tex);
  const weight = withOrder(printer, variable).value(orders.weight ?? 1);
  const { tex } = atLeast(LEVEL.product, scaled(weight, term(variable)));
  return formula(`\\int_{${from}}^{${to}} ${tex} \\, \\mathrm{d}${variable.tex}`, LEVEL.product);
}

/** The sign of a type of derivative, which it enters in the legend. */
export function derivativeSign({ legend }: Printer, type: string): string {
  const [mark, name] = TYPES.get(type) ?? [type, type];
  const sign = `{}^{\\text{${plainLetters(mark)}}}\\mathrm{D}`;
  legend.set(sign, `${name} derivative`);
  return sign;
}

/** The options of a type, as they stand below the D. A plugin's may be anything, so only numbers are read as such. */
function optionsText(printer: Printer, type: string, options: Readonly<Record<string, unknown>>): string {
  const text = (value: unknown): string =>
    TYPES.has(type) || typeof value === 'number' ? printer.value(value).tex : '\\ldots';
  const given = Object.entries(options).filter(([, value]) => value !== null);
  return given.map(([key, value]) => `;\\, ${symbolOf(key)} = ${text(value)}`).join('');
}

/** A time derivative as a key gives it: `{ type, order, … }`, or the order of a Caputo derivative. */
export function timeDerivative(printer: Printer, given: unknown, operand: Formula, isField: boolean): Formula {
  const { type = 'caputo', order: orders, ...options } = isRecord(given) && 'order' in given ? given : { order: given };
  const below = `t${optionsText(printer, String(type), options)}`;
  return overOrders(printer, orders, (order) =>
    isField && type === 'caputo' && order.tex === ONE.tex
      ? partial(operand, 't')
      : applied(`${derivativeSign(printer, String(type))}_{${below}}^{${order.tex}}`, operand),
  );
}

export function rieszDerivative({ legend }: Printer, operand: Formula, order: Formula, axis: string): Formula {
  legend.set(`\\partial / \\partial |${axis}|`, 'Riesz derivative');
  const sign = `\\frac{\\partial^{${order.tex}}}{\\partial |${axis}|^{${order.tex}}}`;
  return applied(sign, operand);
}

/** The Riemann–Liouville derivative in space: with + from the lower end of the axis, and with − from the upper one. */
export function sidedDerivative(
  { legend }: Printer,
  operand: Formula,
  order: Formula,
  axis: string,
  side: '+' | '-',
): Formula {
  legend.set(`\\mathrm{D}_{${side}}`, `${side === '+' ? 'left' : 'right'} Riemann–Liouville derivative`);
  return applied(`\\mathrm{D}_{${axis}${side}}^{${order.tex}}`, operand);
}
