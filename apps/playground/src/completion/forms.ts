// Follows the JSON Schema of problem files to a place in the text.
import { problemJsonSchema, type Solver } from 'fracsolve';
import { entryOf, keysOf, type YamlValue } from '../text/yaml-tree.js';
import { CURSOR, type Place } from './place.js';

/** The part of JSON Schema that the schemas of fracsolve use. */
export interface Form {
  readonly type?: string | readonly string[];
  readonly description?: string;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly properties?: Readonly<Record<string, Form>>;
  readonly additionalProperties?: Form | boolean;
  readonly items?: Form;
  readonly anyOf?: readonly Form[];
  readonly allOf?: readonly { readonly if: Form; readonly then: Form }[];
  readonly $ref?: string;
  readonly definitions?: Readonly<Record<string, Form>>;
}

/** Whether the keys that a map has so far fit a form. The entry that is being typed does not count. */
function suits({ properties = {}, additionalProperties }: Form, map: YamlValue): boolean {
  return keysOf(map).every((key) => {
    const text = entryOf(map, key)?.value?.text ?? '';
    if (key.includes(CURSOR)) return true;
    if (!Object.hasOwn(properties, key)) return additionalProperties !== false;
    return properties[key].const === undefined || properties[key].const === text || text.includes(CURSOR);
  });
}

export class Forms {
  private readonly root: Form;

  constructor(private readonly solver: Solver) {
    this.root = problemJsonSchema(solver);
  }

  /** The forms that the value at a place may have. */
  at({ path, values }: Place): Form[] {
    const ofModel = (this.root.allOf ?? []).filter(
      (branch) => entryOf(values[0], 'model')?.value?.text === branch.if.properties?.model.const,
    );
    // The shared keys come last, since the form of a model only admits them.
    const properties = { ...ofModel.flatMap(({ then }) => this.choices(then))[0]?.properties, ...this.root.properties };
    let forms: Form[] = [{ properties }];
    path.forEach((key, depth) => {
      // A key that some form knows, as a side of the boundary, is not taken for a name of the user's.
      const knowing = forms.filter((form) => Object.hasOwn(form.properties ?? {}, key));
      const all = (knowing.length ? knowing : forms).flatMap((form) => this.choices(child(form, key)));
      const suited = all.filter((form) => suits(form, values[depth + 1]));
      forms = suited.length ? suited : all;
    });
    return forms;
  }

  /** A form with its references and unions written out. */
  private choices(form?: Form): Form[] {
    if (!form) return [];
    if (form.$ref) return this.choices(this.root.definitions?.[form.$ref.split('/').at(-1) as string]);
    if (form.anyOf) return form.anyOf.flatMap((each) => this.choices(each));
    const { type, order } = form.properties ?? {};
    return type && order ? this.derivatives(form) : [form];
  }

  /** The schema of a derivative leaves its type open, and the plugins know theirs. */
  private derivatives({ properties }: Form): Form[] {
    return this.solver.plugins('derivative').map(({ name, options }) => ({
      properties: { ...(options.json() as Form).properties, ...properties, type: { ...properties?.type, const: name } },
    }));
  }
}

function child({ properties = {}, additionalProperties, items }: Form, key: string | number): Form | undefined {
  if (typeof key === 'number') return items;
  if (Object.hasOwn(properties, key)) return properties[key];
  return typeof additionalProperties === 'object' ? additionalProperties : undefined;
}
