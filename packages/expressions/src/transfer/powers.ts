import type { Application, Tree } from '../tree/tree.js';

/** The exponent of a root, or of a power whose exponent is constant. */
export function exponentOf({ operation, args }: Application): number | undefined {
  if (operation === '^') return args[1].kind === 'constant' ? args[1].value : undefined;
  return operation === 'sqrt' ? 1 / 2 : operation === 'cbrt' ? 1 / 3 : undefined;
}

/** Whether the form of a tree shows that it is positive for every real s > 0. A power of it is then that of its factors. */
export function isPositive(tree: Tree): boolean {
  if (tree.kind !== 'apply') return tree.kind === 'slot' || tree.value > 0;
  if (exponentOf(tree) !== undefined) return isPositive(tree.args[0]);
  return tree.operation === 'exp' || (/^[+*/]$/.test(tree.operation) && tree.args.every(isPositive));
}
