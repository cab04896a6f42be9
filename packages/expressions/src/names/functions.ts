import { unaryFunctions, type Operation } from '../tree/operations.js';
import { apply, choose, constant, divide, power, type Tree } from '../tree/tree.js';

/** A function that an expression may call. */
export interface BuiltIn {
  /** The arguments, for messages. Those past `least` may be left out. */
  readonly parameters: readonly string[];
  readonly least: number;
  readonly most: number;
  build(args: Tree[]): Tree;
}

function fixed(parameters: readonly string[], build: BuiltIn['build']): BuiltIn {
  return { parameters, least: parameters.length, most: parameters.length, build };
}

function direct(operation: Operation, ...parameters: string[]): BuiltIn {
  return fixed(parameters, (args) => apply(operation, ...args));
}

function reciprocal(operation: Operation): BuiltIn {
  return fixed(['x'], ([x]) => divide(constant(1), apply(operation, x)));
}

function extreme(operation: 'min' | 'max'): BuiltIn {
  const build = (args: Tree[]): Tree => {
    const half = args.length >> 1;
    return half ? apply(operation, build(args.slice(0, half)), build(args.slice(half))) : args[0];
  };
  return { parameters: ['a', 'b', '…'], least: 2, most: Infinity, build };
}

let table: ReadonlyMap<string, BuiltIn> | undefined;

export function builtIns(): ReadonlyMap<string, BuiltIn> {
  return (table ??= new Map([
    ...unaryFunctions().map((name) => [name, direct(name, 'x')] as const),
    ...Object.entries({
      ln: direct('log', 'x'),
      Gamma: direct('gamma', 'x'),
      Γ: direct('gamma', 'x'),
      arcsin: direct('asin', 'x'),
      arccos: direct('acos', 'x'),
      arctan: direct('atan', 'x'),
      sec: reciprocal('cos'),
      csc: reciprocal('sin'),
      cot: reciprocal('tan'),
      sech: reciprocal('cosh'),
      coth: reciprocal('tanh'),
      heaviside: fixed(['x'], ([x]) => apply('>=', x, constant(0))),
      if: fixed(['condition', 'a', 'b'], ([condition, a, b]) => choose(condition, a, b)),
      pow: fixed(['base', 'exponent'], ([base, exponent]) => power(base, exponent)),
      min: extreme('min'),
      max: extreme('max'),
      mod: direct('mod', 'a', 'b'),
      atan2: direct('atan2', 'y', 'x'),
      hypot: direct('hypot', 'x', 'y'),
      beta: direct('beta', 'a', 'b'),
      Beta: direct('beta', 'a', 'b'),
      incompleteBeta: direct('incompleteBeta', 'x', 'a', 'b'),
      hyp2f1: direct('hyp2f1', 'a', 'b', 'c', 'z'),
      mittagLeffler: {
        parameters: ['z', 'alpha', 'beta', 'gamma'],
        least: 2,
        most: 4,
        build: ([z, a, b = constant(1), c = constant(1)]: Tree[]) => apply('mittagLeffler', z, a, b, c),
      },
    }),
  ]));
}
