// The keys that hold data for each field: `initial`, `history`, `exact` and `boundary`.
import {
  constantFunction,
  createPoint,
  InputError,
  type Axis,
  type BoundaryText,
  type DatumText,
  type FieldOptions,
  type KeyPath,
  type Point,
  type PointMass,
  type ScalarFunction,
  type SideText,
} from '@fracsolve/core';
import { excerpt, wholeName } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { toScalarFunction } from '../compile/scalar-function.js';
import type { WrittenSystem } from '../equations/read-equations.js';
import { entriesOf } from '../equations/values.js';
import type { Probe } from '../lowering/draft.js';
import type { Slot } from '../tree/tree.js';
import { isKnown } from './terms.js';

/** An expression that is lowered along with the equations, or a program's own function. */
export type Datum = Probe | ScalarFunction;

export interface Side extends Omit<SideText, 'data'> {
  readonly data: Datum;
  /** True where the boundary names this very field. */
  readonly isNamed: boolean;
}

export interface FieldData {
  /** The value and, where it is given, the rate. */
  initial?: (Datum | PointMass)[];
  initialPath?: KeyPath;
  history?: Datum;
  exact?: Datum;
  sides?: Partial<Record<Axis, 'periodic' | readonly (Side | undefined)[]>>;
}

/** 1 for the imaginary part of a complex field, and else 0. */
export const partIndex = ({ name }: Pick<Slot, 'name'>): number => Number(name.endsWith('.im'));

/** One part of a datum that may not depend on the fields. */
export function knownPart(datum: Datum, part: number): ScalarFunction {
  if (typeof datum === 'function') return part ? constantFunction(0) : datum;
  const tree = datum.parts[part];
  if (isKnown(tree)) return toScalarFunction(tree);
  const remedy = 'Write it in the place, the time, the inputs and the parameters. Only a gradient may use the fields.';
  return datum.place.refuse(`${excerpt(formatTree(tree))} must be known beforehand. ${remedy}`);
}

/** Whether a program's function changes with `u`. One that gives noise differs at the same point too, and one that throws is reported by the solve. */
function readsField(f: ScalarFunction, place: Partial<Point>): boolean {
  try {
    const [first, again, moved] = [0, 0, Math.SQRT2].map((u) => f(createPoint({ ...place, u })));
    return Object.is(first, again) && !Object.is(first, moved);
  } catch {
    return false;
  }
}

export class Data {
  private readonly entries = new Map<string, FieldData>();
  /** The boundary that serves all fields. */
  private shared?: FieldData['sides'];
  private readonly corner: Partial<Point>;

  constructor(
    private readonly system: WrittenSystem,
    { initial, history, exact, boundary, domain, time }: FieldOptions,
  ) {
    this.corner = { x: domain.x[1], y: domain.y?.[1] ?? 0, t: time?.[1] ?? 0 };
    const { parent } = system;
    if (initial) this.readInitial(initial);
    for (const [key, given] of [
      ['history', history],
      ['exact', exact],
    ] as const)
      for (const { equation, value, path } of given === undefined ? [] : entriesOf(system, given, [...parent, key]))
        this.entryOf(equation.unknown)[key] = this.read(value, path);
    if (!(boundary instanceof Map)) this.shared = boundary && this.readSides(boundary as BoundaryText, false);
    else
      for (const { equation, value } of entriesOf<BoundaryText>(system, boundary, [...parent, 'boundary']))
        this.entryOf(equation.unknown).sides = this.readSides(value, true);
  }

  /** What is given for this very field. Both parts of a complex one share it. */
  entryOf({ name }: Pick<Slot, 'name'>): FieldData {
    const entry = this.entries.get(wholeName(name)) ?? {};
    this.entries.set(wholeName(name), entry);
    return entry;
  }

  sidesOf(field: Slot): NonNullable<FieldData['sides']> {
    return this.entryOf(field).sides ?? this.shared ?? {};
  }

  /** An axis that is periodic for one field is so for those that say nothing of it. */
  isPeriodic(axis: Axis): boolean {
    return [this.shared, ...[...this.entries.values()].map(({ sides }) => sides)].some(
      (sides) => sides?.[axis] === 'periodic',
    );
  }

  private read(datum: DatumText, path: KeyPath): Datum {
    if (typeof datum === 'function') return datum;
    const statement = this.system.statement(datum, path);
    return this.system.draft.probe(statement.resolve(this.system.scope), statement);
  }

  /** `{ u: 1, u_t: 0 }` is another way to write `{ u: [1, 0] }`. */
  private readInitial(given: NonNullable<FieldOptions['initial']>): void {
    const { system } = this;
    const withPrimes = (key: string): string => (system.vocabulary.unknowns.has(key) ? key : key.replace(/_t$/, "'"));
    const keyed = given instanceof Map ? new Map([...given].map(([key, value]) => [withPrimes(key), value])) : given;
    const entries = entriesOf<DatumText | PointMass | readonly DatumText[]>(
      system,
      keyed,
      [...system.parent, 'initial'],
      true,
    );
    for (const { equation, primes, value, path } of entries.sort((a, b) => a.primes - b.primes)) {
      const entry = this.entryOf(equation.unknown);
      const { initial: earlier = [] } = entry;
      if (earlier.length !== primes) {
        const fault = earlier.length > primes ? 'is given twice' : 'lacks the value of the field itself';
        throw new InputError(`this initial value ${fault}. Give each once, as in ${equation.unknown.name}: [1, 0].`, {
          path,
        });
      }
      const values =
        typeof value !== 'object'
          ? [this.read(value, path)]
          : 'point' in value
            ? [value]
            : value.map((each, k) => this.read(each, [...path, k]));
      entry.initial = [...earlier, ...values];
      entry.initialPath ??= path;
    }
  }

  private readSides(boundary: BoundaryText, isNamed: boolean): FieldData['sides'] {
    const read = (side?: SideText): Side | undefined => {
      if (typeof side?.data === 'function' && readsField(side.data, this.corner)) {
        const reason =
          'a function on a side gets x, y and t, and not the field. Write the condition as text, as in "-2*u".';
        throw new InputError(reason, { path: side.path });
      }
      return side && { ...side, isNamed, data: this.read(side.data, side.path) };
    };
    return Object.fromEntries(
      Object.entries(boundary).map(([axis, ends]) => [axis, ends === 'periodic' ? ends : ends.map(read)]),
    );
  }
}
