// The key `conditions`: equations in values of the solution at fixed times, such as y(1) = 5, that fix parameters.
import { InputError, type Conditions, type KeyPath } from '@fracsolve/core';
import { excerpt, formatNumber } from '@fracsolve/core/internal';
import { toStateFunction } from '../compile/right-hand-side.js';
import { toClosure } from '../compile/closures.js';
import type { Probe } from '../lowering/draft.js';
import { closestOr, type Scope } from '../names/resolve.js';
import { holds, isOperator, operate } from '../tree/operators.js';
import { rewrite } from '../tree/rewrite.js';
import { constant, subtract, TIME_SLOT, type Constant, type Tree } from '../tree/tree.js';
import { calledValue } from './equation-scope.js';
import type { Numbering } from './numbering.js';
import type { WrittenSystem } from './read-equations.js';
import { withComplex } from './scopes.js';
import type { TextContext } from './statement.js';

/** A time this far outside the span, as a share of it, is its end but for rounding. */
const ROUNDING = 1e-12;

function conditionScope({ scope, vocabulary, draft }: WrittenSystem): Scope {
  const { constants, isComplex } = vocabulary;
  const [start, end] = draft.time;
  const needsTime = (text: string): string =>
    `a condition reads ${excerpt(text)} at a fixed time. Write it as: ${excerpt(text)}(${end})`;
  const own: Scope = {
    names: [scope.names[0], ...constants.names],
    get: (name, fail) => (vocabulary.unknowns.has(name) ? fail(needsTime(name)) : constants.get(name, fail)),
    explainAbsence: constants.explainAbsence,
    special(syntax, source) {
      if (syntax.type !== 'call' && syntax.type !== 'at') return source.fail(needsTime(source.textOf(syntax)), syntax);
      const value =
        syntax.type === 'at' ? source.resolve(syntax.args[0], scope) : calledValue(syntax, source, scope, vocabulary);
      if (!value) return undefined;
      const t = (source.resolve(syntax.args[syntax.args.length - 1], constants) as Constant).value;
      const inside = Math.min(end, Math.max(start, t));
      if (Math.abs(t - inside) > ROUNDING * (end - start))
        source.fail(`t = ${formatNumber(t)} lies outside the time span, [${start}, ${end}]. Widen the span.`, syntax);
      return operate({ kind: 'sample', time: constant(inside) }, value);
    },
  };
  return withComplex(own, isComplex);
}

/** For each parameter that is sought, in the file's own spelling, what has to be 0. */
export function readConditions(texts: ReadonlyMap<string, string>, system: WrittenSystem): Map<string, Probe> {
  const scope = conditionScope(system);
  const [parameters] = system.vocabulary.constants.names;
  const residuals = new Map<string, Probe>();
  for (const [key, text] of texts) {
    const path: KeyPath = [...system.parent, 'conditions', key];
    const name = parameters.find(key);
    if (name === undefined || residuals.has(name)) {
      const remedy = closestOr(key, parameters.all, `Add a first guess, as in parameters: { ${excerpt(key)}: 1 }.`);
      throw new InputError(`each condition fixes a parameter of its own, and "${excerpt(key)}" is none. ${remedy}`, {
        path,
        atKey: true,
      });
    }
    const statement = system.statement(text, path, true);
    const [left, right] = statement.sides.map((side) => statement.resolve(scope, side));
    residuals.set(name, system.draft.probe(subtract(left, right), statement, true));
  }
  if (![...residuals.values()].some(({ parts }) => holds(parts[0], 'sample'))) {
    const reason = 'no condition reads the solution. Give a value at a fixed time, as in y(1) = 5.';
    throw new InputError(reason, { path: [...system.parent, 'conditions'] });
  }
  return residuals;
}

export function compileConditions(
  residuals: ReadonlyMap<string, Probe>,
  numbering: Pick<Numbering, 'renumber' | 'layout'>,
  { constants, problemWith }: TextContext,
): Conditions {
  const [{ place }] = residuals.values();
  const valueOf = (name: string): number => (constants.get(name, place.refuse) as Constant).value;
  const trees = [...residuals.values()].map(({ parts }) => numbering.renumber(parts[0]));
  return {
    guess: Object.fromEntries([...residuals.keys()].map((name) => [name, valueOf(name)])),
    problem: problemWith ?? place.refuse('conditions need the parameters of a problem file. Read it with readProblem.'),
    residuals(stateAt) {
      function sample(node: Tree): Tree | undefined {
        if (!isOperator(node, 'sample')) return undefined;
        const { value: t } = node.operator.time as Constant;
        return constant(toStateFunction(node.args[0], numbering.layout)(t, stateAt(t)));
      }
      return trees.map((tree) => toClosure(rewrite(tree, sample))(new Float64Array(TIME_SLOT + 1)));
    },
  };
}
