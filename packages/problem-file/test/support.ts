import { builtInPlugins, createSolver } from 'fracsolve';
import { readProblem } from '../src/index.js';

export { refusal } from '../../expressions/test/support.js';

export const solver = createSolver().use(...builtInPlugins);

export const read = (text, options = {}) => readProblem(text, { solver, file: 'f.yaml', ...options });

/** An ode file whose equations start on line 3, at column 5. */
export function odeFile(equations, initial = '{ y: 1 }', more = '') {
  const list = [equations].flat().map((equation) => `  - ${equation}\n`);
  return `model: ode\nequations:\n${list.join('')}initial: ${initial}\ntime: [0, 2]\n${more}`;
}

export function rhsAt({ problem }, t, ...state) {
  const out = new Float64Array(state.length);
  problem.rhs(t, Float64Array.from(state), out);
  return [...out];
}
