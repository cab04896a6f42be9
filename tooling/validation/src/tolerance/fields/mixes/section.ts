import { linkTo, type SummedSection } from '../../../section.js';
import { PUBLISHED_SEED } from '../../study.js';
import { summary } from '../../tables.js';
import { allMixCases } from '../draw.js';
import { fieldTrial, type FieldTrial } from '../study.js';
import { fieldTables } from '../tables.js';
import { shortfalls } from '../target.js';

const HEADING = 'The tolerance study of `pde`';

/** Runs the study of the model `pde`, unless its trials are given. It misses where the target of fields is not met. */
export function mixSection(trials: readonly FieldTrial[] = allMixCases(PUBLISHED_SEED).map(fieldTrial)): SummedSection {
  const text = [
    `## ${HEADING}`,
    `The default schemes on ${trials.length} random mixes of the operators, with one to three fields. The target, the tolerances and the measure are those of [the study of fields](#the-tolerance-study-of-fields). Each field counts against its own largest value, and a problem counts by its worst field.`,
    'The solutions are manufactured. Each field is a sum of powers of time, many of them fractional, times cosines, fronts, bells or polynomials. The sources and the data of the sides come from closed forms that share no code with the solver but the gamma function. The solutions are smooth in space, so this study tests how terms combine, and the study of fields tests layers and jumps.',
    [
      '| part | drawn from |',
      '| --- | --- |',
      '| time | `u_t`, `u_tt`, `D[a] u` for a from 0.3 to 1.95, a second derivative of lower order, `D[a](laplacian(u))`, a delay, or none |',
      '| diffusion | a coefficient that is constant, varies in x or depends on a field, in divergence form or not; `u_xy` |',
      '| transport | `u_x`, `u*u_x`, `dx(u^2/2)`, `u_x^2` |',
      '| coupling | reactions, `laplacian(v)`, `div(u*grad(v))`, `v_x`, `v_x^2` |',
      '| nonlocal | `riesz`, `leftDerivative` and `rightDerivative` on a ring, on a torus or between walls; `spectralLaplacian` on a ring, on a torus, or with ends that are 0 or insulated |',
      '| sides | a value, a gradient, a Robin condition, a gradient that is cubic in the field, periodic, or the centre of a cylinder or a sphere |',
      '| scales | in "unlike scales", a size for each field from 1e-9 to 1e9, and often SI units |',
    ].join('\n'),
    `To run these alone, or with another seed, use \`npx tsx --tsconfig tsconfig.json tooling/validation/src/tolerance/fields/main.ts ${PUBLISHED_SEED} '^pde'\`.`,
    fieldTables(trials, '`pde`'),
  ].join('\n\n');
  return {
    text,
    summary: [summary(linkTo(HEADING, 'mixes of operators in `pde`'), trials)],
    misses: shortfalls(trials),
  };
}
