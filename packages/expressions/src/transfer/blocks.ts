// What the names mean in a transfer function: s, the parameters, the named blocks, and the two ways to connect them.
import { InputError, LIMITS, type KeyPath } from '@fracsolve/core';
import { excerpt } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { Statement, type TextContext } from '../equations/statement.js';
import { checkName, Names } from '../names/names.js';
import { builtIns } from '../names/functions.js';
import { closestOr, type Scope } from '../names/resolve.js';
import { findNode } from '../tree/operators.js';
import { add, constant, divide, isConstant, slot, sum, TIME_SLOT, type Tree } from '../tree/tree.js';
import { takesComplex } from './evaluate.js';

/** Blocks that use each other are resolved by recursion. This keeps it off the end of the stack. */
const MOST_NESTED = 30;

const reciprocal = (tree: Tree): Tree => divide(constant(1), tree);

/** Both are written with each part once. So they are finite at a pole of a part, and bring in no common factor. */
export const CONNECTIONS = new Map([
  [
    'feedback',
    {
      form: 'feedback(G) or feedback(G, H), which is G/(1 + G*H)',
      takes: (count: number) => count === 1 || count === 2,
      build: ([path, back = constant(1)]: Tree[]) =>
        isConstant(path, 0) ? path : reciprocal(add(reciprocal(path), back)),
    },
  ],
  [
    'parallel',
    {
      form: 'parallel(a, b, …), which is 1/(1/a + 1/b + …)',
      takes: (count: number) => count >= 2,
      build: (parts: Tree[]) => parts.find((part) => isConstant(part, 0)) ?? reciprocal(sum(parts.map(reciprocal))),
    },
  ],
]);

function checkNames(blocks: ReadonlyMap<string, string>, parent: KeyPath, parameters: Names): void {
  function refuse(reason: string, ...path: KeyPath): never {
    throw new InputError(reason, { path, atKey: true });
  }
  if (parameters.has('s')) refuse('s is the Laplace variable. Rename the parameter.', 'parameters', 's');
  for (const name of blocks.keys()) {
    const path = [...parent, 'blocks', name];
    checkName(name, path);
    if (name === 's') refuse('s is the Laplace variable. Rename the block.', ...path);
    if (parameters.has(name)) refuse(`${name} is both a block and a parameter. Rename one of them.`, ...path);
  }
}

function checkTree(tree: Tree, statement: Statement): void {
  if (tree.size > LIMITS.expressionLength)
    statement.refuse(`with its blocks written out, this has over ${LIMITS.expressionLength} parts. Simplify it.`);
  const real = findNode(tree, (node) => node.kind === 'apply' && !takesComplex(node.operation));
  if (!real) return;
  const choice = 'arithmetic, powers, roots, exp, log, atan, atanh, and the circular and hyperbolic functions';
  statement.refuse(`${excerpt(formatTree(real))} needs a real argument, and s is complex. Of s, use ${choice}.`);
}

/** The tree of a transfer function, with its blocks written out. Its one slot is s. */
export function resolveTransfer(
  text: string,
  path: KeyPath,
  blocks: ReadonlyMap<string, string>,
  { parse, constants }: TextContext,
): Tree {
  const parent = path.slice(0, -1);
  checkNames(blocks, parent, constants.names[0]);
  const variable = slot(TIME_SLOT, 's');
  const trees = new Map<string, Tree>();
  const open: string[] = [];

  function read(own: string, at: KeyPath): Tree {
    const statement = new Statement(parse(own, at), at);
    const tree = statement.resolve(scope);
    checkTree(tree, statement);
    return tree;
  }

  function block(name: string, fail: (reason: string) => never): Tree {
    if (open.includes(name)) {
      const circle = excerpt([...open.slice(open.indexOf(name)), name].join(' → '), 120);
      fail(`${name} is defined by itself: ${circle}. Write a loop as feedback(G, H).`);
    }
    if (open.push(name) > MOST_NESTED) fail(`blocks nest deeper than the limit of ${MOST_NESTED}. Use fewer.`);
    const tree = trees.get(name) ?? read(blocks.get(name) as string, [...parent, 'blocks', name]);
    trees.set(name, tree);
    open.pop();
    return tree;
  }

  const scope: Scope = {
    names: [...constants.names, new Names([...blocks.keys(), 's'])],
    get: (name, fail) => (name === 's' ? variable : blocks.has(name) ? block(name, fail) : constants.get(name, fail)),
    explainAbsence: (name) =>
      name === 't' ? 'a transfer function depends on s, not on t. Put a signal in time under input.' : undefined,
    hint: (name) => (/^(i|j|w|jw|omega|ω)$/.test(name) ? 'For j*omega, write s.' : undefined),
    special(syntax, source) {
      if (syntax.type !== 'call')
        return source.fail('in a transfer function, a derivative or an integral is a power of s. Write: s^0.5', syntax);
      const connection = CONNECTIONS.get(syntax.name);
      const meant =
        connection || builtIns().has(syntax.name) ? '' : closestOr(syntax.name, [...CONNECTIONS.keys()], '');
      if (meant) source.fail(`unknown function "${excerpt(syntax.name)}". ${meant}`, syntax);
      if (connection && !connection.takes(syntax.args.length))
        source.fail(`${syntax.name} has the wrong number of arguments. Write ${connection.form}.`, syntax);
      return connection?.build(syntax.args.map((arg) => source.resolve(arg, scope)));
    },
  };
  const tree = read(text, path);
  // A block that nothing uses is still read, so that a fault in it is found.
  for (const name of blocks.keys()) if (!trees.has(name)) read(name, [...parent, 'blocks', name]);
  return tree;
}
