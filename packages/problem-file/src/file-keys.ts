import { schema, type Model, type Schema, type Solver, type SolverOptions } from '@fracsolve/core';
import { plotBlock, type PlotBlock } from './plot-block.js';

type CommonKeys = {
  readonly $schema: Schema<string | undefined>;
  readonly model: Schema<string>;
  readonly parameters: Schema<ReadonlyMap<string, string>>;
  readonly solver: Schema<SolverOptions>;
  readonly plot: Schema<PlotBlock | undefined>;
};

/** The keys of every problem file, beside those of its model. */
export function commonKeys(solver: Solver): CommonKeys {
  return {
    $schema: schema.optional(schema.string(), 'The JSON Schema of this file, for editors.'),
    model: schema.required(schema.string(), 'The kind of equation.'),
    parameters: schema.withDefault(
      schema.record(schema.expressionText(), '{ rate: 2 }'),
      {},
      'Named numbers, for use in any expression.',
    ),
    solver: schema.withDefault(solver.optionsSchema, {}, 'The tolerances and the schemes.'),
    plot: schema.optional(plotBlock(), 'The title, the size and the axes of figures.'),
  };
}

/** The model's own keys in a file. They are those of its text form, if it has one. */
export function modelKeys(model: Model): Schema<unknown> {
  return model.schema.text?.keys ?? model.schema;
}
