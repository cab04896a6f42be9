import {
  identityOperator,
  sparseOperator,
  type DerivativeSpec,
  type LinearOperator,
  type SolveContext,
  type TimeTerm,
} from '@fracsolve/core';
import type { OdeProblem, OdeTerm } from './input.js';

/** The function that a derivative holds, if any. Its text cannot tell two such apart. */
function functionOf({ order, orderAt }: DerivativeSpec): unknown {
  return orderAt ?? (typeof order === 'object' && 'over' in order ? order.weight : undefined);
}

const texts = /* @__PURE__ */ new WeakMap<DerivativeSpec, string>();

function textOf(derivative: DerivativeSpec): string {
  const text = texts.get(derivative) ?? JSON.stringify(derivative);
  texts.set(derivative, text);
  return text;
}

/** True for derivatives that are sure to be the same. */
export function isSameDerivative(first: DerivativeSpec, second: DerivativeSpec): boolean {
  return textOf(first) === textOf(second) && functionOf(first) === functionOf(second);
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

/** The sum of the known functions under one derivative, for each equation. */
function offsetOf(terms: readonly OdeTerm[], size: number): Pick<TimeTerm, 'offset' | 'offsetRates' | 'offsetBefore'> {
  const parts = terms.flatMap(({ equation, offset }) => (offset ? { equation, ...offset } : []));
  if (parts.length === 0) return {};
  const levels = Array.from({ length: Math.min(...parts.map((part) => part.levels.length)) }, (_, k) => k);
  const [offset, ...offsetRates] = levels.map((k) => (t: number, out: Float64Array): void => {
    out.fill(0);
    for (const part of parts) out[part.equation] += part.levels[k](t);
  });
  const offsetBefore = levels.map(() => new Float64Array(size));
  for (const { equation, before } of parts) offsetBefore.forEach((level, k) => (level[equation] += before[k]));
  return { offset, offsetRates, offsetBefore };
}

/** One term of the system for each distinct derivative. */
export function timeTerms({ terms, names }: OdeProblem, context: SolveContext): TimeTerm[] {
  const groups: OdeTerm[][] = [];
  const byText = new Map<string, OdeTerm[][]>();
  for (const term of terms) {
    const alike = byText.get(textOf(term.derivative)) ?? [];
    const group = alike.find(([first]) => isSameDerivative(first.derivative, term.derivative));
    if (group) group.push(term);
    else {
      const own = [term];
      groups.push(own);
      byText.set(textOf(term.derivative), [...alike, own]);
    }
  }
  return groups.map((group) => ({
    derivative: context.derivative(group[0].derivative),
    mass: massOf(
      group.filter(({ coefficient }) => coefficient !== 0),
      names.length,
    ),
    ...offsetOf(group, names.length),
  }));
}
