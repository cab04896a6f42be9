import type { EquationSystem, EventText, KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { toStateFunction } from '../compile/right-hand-side.js';
import type { Parse } from '../names/parameters.js';
import { resolve } from '../names/resolve.js';
import { ExpressionError } from '../syntax/syntax.js';
import { guardOf, subtract, type Tree } from '../tree/tree.js';
import type { Equations } from './rearrange.js';

/** Whether a tree is a comparison or a product of them, which jumps between 0 and a constant. */
function isCondition(tree: Tree): boolean {
  const value = guardOf(tree)?.value;
  return value !== undefined && (value.kind === 'constant' || isCondition(value));
}

type EventInput = EquationSystem['events'][number];

/** `when` is an expression that crosses zero, an equation, or a comparison, which counts when it becomes true. */
export function readEvent(
  event: EventText,
  path: KeyPath,
  { scope, unknowns }: Equations,
  parse: Parse,
): { input: EventInput; crossing: Tree } {
  const parsed = parse(event.when, path, /(?<![<>=!])=(?!=)/.test(event.when));
  const [first] = parsed.sides;
  const comparison =
    parsed.sides.length === 1 && first.type === 'operator' && /^[<>=]/.test(first.name) ? first : undefined;
  const [left, right] = (comparison?.args ?? parsed.sides).map((side) => resolve(parsed, side, scope, path));
  // With a direction given, it is that of the left side, however the comparison is turned.
  const becomesTrue = { '>': 'rising', '<': 'falling' }[comparison?.name[0] ?? ''] as EventInput['direction'];
  const crossing = right ? subtract(left, right) : left;
  if (crossing.kind === 'constant' || isCondition(crossing)) {
    throw new ExpressionError(
      'this never crosses zero. Write an expression that changes sign, or one comparison such as y > 1.',
      path,
      0,
    );
  }
  const input = {
    ...event,
    name: event.name ?? excerpt(event.when),
    direction: event.direction ?? becomesTrue,
    when: toStateFunction(crossing, unknowns.all.length),
  };
  return { input, crossing };
}
