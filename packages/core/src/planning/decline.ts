import type { FieldEquation } from '../contracts/equation.js';
import type { Model, SchemeKind, TimeScheme } from '../contracts/plugins.js';
import type { System } from '../contracts/system.js';
import { InputError } from '../common/errors.js';
import { needsOf } from '../common/needs.js';
import { listWords } from '../common/text.js';
import type { AnyScheme } from './options-schema.js';
import { acceptedSchemes, type PlannedScheme } from './plan.js';
import { KIND_LABELS, type Registry } from './registry.js';

type Target = System | FieldEquation;

/** The features whose names alone would not tell a user what in the problem is meant. */
const FEATURE_WORDS = new Map([
  ['constraints', 'constraints (an algebraic equation, or a derivative with a factor that varies)'],
  ['jumps', 'jumps of the solution (from a bounded kernel, or a step under a derivative)'],
  [
    'formulas',
    'formulas in the fields (such as nonlinear diffusion, a delay, a named quantity, a series of an expression, a set in an event, or an operator that it lacks)',
  ],
  ['initial-rates', 'time derivatives of an order above 1'],
  ['steady', 'steady problems'],
]);

/** A scheme cannot decline what it has never heard of, so what it does not say it supports is declined for it. */
function reasonToDecline(model: Model, scheme: AnyScheme, target: Target, options: unknown): string | undefined {
  const lacking = needsOf(target).filter((feature) => !scheme.supports?.includes(feature));
  const words = lacking.map((feature) => FEATURE_WORDS.get(feature) ?? feature.replaceAll('-', ' '));
  if (lacking.length) return `it does not support ${listWords(words)}`;
  const misfit = 'size' in target ? undefined : model.misfit?.(target, scheme.family);
  return misfit ?? (scheme as TimeScheme).decline?.(target as System, options);
}

/** Whether a scheme takes the target with its default options. One that has no defaults cannot be asked. */
export function takes(model: Model, scheme: AnyScheme, target: Target): boolean {
  try {
    return reasonToDecline(model, scheme, target, scheme.options.parse({})) === undefined;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Refuses a scheme that declines its target, with its reason and the schemes that would work. */
export function checkNotDeclined(registry: Registry, model: Model, planned: PlannedScheme, target: Target): void {
  const { scheme, options } = planned;
  const reason = reasonToDecline(model, scheme, target, options);
  if (reason === undefined) return;
  const kind: SchemeKind = scheme.kind;
  const others = acceptedSchemes(registry, model, kind).filter((each) => each !== scheme && takes(model, each, target));
  const none =
    kind === 'spaceTime' ? 'Remove solver.spaceTime to step in time.' : `No other ${KIND_LABELS[kind]} takes it.`;
  const remedy = others.length ? `Use ${listWords(others.map(({ name }) => name))}.` : none;
  const message = `${scheme.name} cannot take this problem: ${reason.replace(/\.$/, '')}. ${remedy}`;
  throw new InputError(message, { path: ['solver', kind, 'scheme'] });
}
