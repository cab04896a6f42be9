import { schema, type JsonSchema, type Solver } from '@fracsolve/core';
import { isRecord } from '@fracsolve/core/internal';
import { commonKeys, modelKeys } from './file-keys.js';

/** A part this long that occurs twice is written once, under `definitions`. */
const SHARED_LENGTH = 300;

/** Writes each repeated union or object once, and refers to it from where it stood. */
function shareRepeats(whole: JsonSchema): JsonSchema {
  const isSchema = (value: unknown): boolean =>
    isRecord(value) && (Array.isArray(value.anyOf) || value.type === 'object');
  const counts = new Map<string, number>();
  JSON.stringify(whole, (_, value) => {
    const text = isSchema(value) ? JSON.stringify(value) : '';
    if (text.length < SHARED_LENGTH) return value;
    counts.set(text, (counts.get(text) ?? 0) + 1);
    // The parts inside a repeat are not counted again.
    return counts.get(text) === 1 ? value : undefined;
  });
  const repeats = [...counts.keys()].filter((text) => counts.get(text) !== 1);
  const refer = (root: unknown): object =>
    JSON.parse(
      JSON.stringify(root, (_, value) => {
        const index = value !== root && isSchema(value) ? repeats.indexOf(JSON.stringify(value)) : -1;
        return index < 0 ? value : { $ref: `#/definitions/part${index + 1}` };
      }),
    );
  const definitions = Object.fromEntries(repeats.map((text, i) => [`part${i + 1}`, refer(JSON.parse(text))]));
  return { ...refer(whole), definitions };
}

/** The JSON Schema (draft 7) of the problem files that a solver's plugins can read, for editors. */
export function problemJsonSchema(solver: Solver): JsonSchema {
  const models = solver.plugins('model');
  const common = schema.object({
    ...commonKeys(solver),
    model: schema.required(schema.choice(models.map(({ name }) => name)), 'The kind of equation.'),
  });
  const { properties: shared, required } = common.json() as { properties: object; required: string[] };
  const allowShared = Object.fromEntries(Object.keys(shared).map((key) => [key, true]));
  const forms = models.map((model) => {
    const own = modelKeys(model).json();
    return {
      if: { properties: { model: { const: model.name } }, required: ['model'] },
      then: {
        ...own,
        description: `${model.summary}\n${model.equation}`,
        properties: { ...allowShared, ...(own.properties as object) },
      },
    };
  });
  const whole = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'A fracsolve problem',
    type: 'object',
    properties: shared,
    required,
    allOf: forms,
  };
  return shareRepeats(whole);
}
