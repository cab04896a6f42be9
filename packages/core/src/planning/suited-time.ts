import { InputError } from '../common/errors.js';
import { withResets } from '../common/needs.js';
import type { SchemeChoice } from '../contracts/plugins.js';
import { takes } from './decline.js';
import type { Plan } from './plan.js';
import type { Registry } from './registry.js';
import { Setting } from './setting.js';

/** The first time scheme that the model accepts, and that both takes the problem's system and says that it suits it. */
export function suitedTimeScheme(
  registry: Registry,
  setup: Pick<Plan, 'model' | 'problem' | 'rtol' | 'atol'>,
): SchemeChoice | undefined {
  const { model, problem } = setup;
  try {
    const formulation = model.formulate(problem, new Setting(registry, setup));
    if (!('system' in formulation)) return undefined;
    const system = withResets(formulation.system, formulation.events ?? []);
    const found = registry
      .list('time')
      .find((each) => model.accepts.time?.includes(each.family) && each.suits?.(system) && takes(model, each, system));
    return found && { scheme: found.name };
  } catch (error) {
    // A problem with no system can still be planned. It is the solve that refuses it.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
