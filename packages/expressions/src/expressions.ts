import type {
  EquationOptions,
  EquationSystem,
  FieldOptions,
  KeyPath,
  ScalarFunction,
  TransferOptions,
  Variable,
  WrittenFields,
  WrittenTransfer,
} from '@fracsolve/core';
import { listWords } from '@fracsolve/core/internal';
import { POINT_SLOTS, toScalarFunction } from './compile/scalar-function.js';
import type { FileAccess } from './equations/statement.js';
import { readSystem } from './equations/system.js';
import { readFields } from './fields/read-fields.js';
import { Names } from './names/names.js';
import { constantScope, evaluateConstant, type Parse } from './names/parameters.js';
import { resolve, type Scope } from './names/resolve.js';
import { readTransfer } from './transfer/read-transfer.js';
import { slot } from './tree/tree.js';

/** Gives expressions their meaning under one set of parameter values. */
export class Expressions {
  /** The scope of the parameters alone. */
  private readonly constants: Scope;

  constructor(
    private readonly parameters: ReadonlyMap<string, number>,
    private readonly parse: Parse,
    private readonly file: FileAccess = {},
  ) {
    this.constants = constantScope(parameters);
  }

  constant(text: string, path: KeyPath): number {
    return evaluateConstant(this.parse(text, path), this.constants, path);
  }

  compile(text: string, variables: readonly Variable[], path: KeyPath): ScalarFunction {
    const parsed = this.parse(text, path);
    return toScalarFunction(resolve(parsed, parsed.sides[0], this.pointScope(variables), path), text.trim());
  }

  equations(texts: readonly string[], path: KeyPath, options: EquationOptions = {}): EquationSystem {
    return readSystem(texts, path, options, { ...this.file, parse: this.parse, constants: this.constants });
  }

  fields(texts: readonly string[], path: KeyPath, options: FieldOptions): WrittenFields {
    return readFields(texts, path, options, { ...this.file, parse: this.parse, constants: this.constants });
  }

  transfer(text: string, path: KeyPath, options: TransferOptions): WrittenTransfer {
    return readTransfer(text, path, options, { ...this.file, parse: this.parse, constants: this.constants });
  }

  private pointScope(variables: readonly Variable[]): Scope {
    const own = new Names(variables);
    return {
      names: [...this.constants.names, own],
      get: (name, fail) => {
        const variable = own.find(name) as Variable | undefined;
        const isParameter = this.parameters.has(name);
        // A parameter named alpha hides the order, except in a function of the order alone.
        if (!variable || (isParameter && variable === 'alpha' && variables.length > 1))
          return this.constants.get(name, fail);
        if (isParameter && variable !== 'alpha')
          fail(`${name} is both a parameter and a variable here. Rename the parameter.`);
        return slot(POINT_SLOTS[variable], variable);
      },
      explainAbsence(name) {
        if (!Object.hasOwn(POINT_SLOTS, name) || name === 'alpha') return undefined;
        if (name === 'y' && own.has('x')) return 'y has no meaning on an interval. Remove it, or add y to domain.';
        return `${name} cannot be used here. Use ${listWords([...variables, 'parameters'], 'and')} alone.`;
      },
    };
  }
}
