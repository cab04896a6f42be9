import type { FieldEquation } from '../contracts/equation.js';
import type { Interval, ScalarFunction } from '../contracts/functions.js';
import type { GridAdviser } from '../contracts/grid.js';
import type { Formulation, Model, SchemeChoice } from '../contracts/plugins.js';
import type {
  EventRecord,
  Output,
  OutputInput,
  ParameterSet,
  Problem,
  Statistics,
  Verification,
} from '../contracts/problem.js';
import type { Result, Solution, StepResponse } from '../contracts/solution.js';
import type { FieldLayout, Grid, Readout } from '../contracts/system.js';
import { InputError } from '../common/errors.js';
import { createPoint } from '../common/functions.js';
import { suggest } from '../common/text.js';
import { isList, mismatch } from '../schema/schema.js';
import { askedPoints, checkResultSize, nestField } from './result.js';
import { SeriesReader } from './series.js';

/** The state vector over time. */
export interface Timeline {
  readonly end: number;
  readonly stepTimes: readonly number[];
  /** False when only the output times are held. */
  readonly dense: boolean;
  stateAt(t: number): Float64Array;
  /** One entry of that, at a cost that does not grow with the state. */
  entryAt?(t: number, index: number): number;
}

export interface SolutionParts {
  /** Times beside those of the output at which conditions read a field. */
  readonly readTimes?: readonly number[];
  readonly problem: Problem;
  readonly model?: Model;
  readonly formulation: Formulation;
  readonly output: Output & { readonly times: readonly number[] };
  readonly timeline: Timeline;
  readonly layout?: FieldLayout;
  readonly adviser?: GridAdviser;
  readonly grid?: SchemeChoice;
  readonly complete: boolean;
  readonly events: readonly EventRecord[];
  readonly parameters?: ParameterSet;
  readonly stats: Statistics;
  readonly warnings: readonly string[];
  readonly errorEstimate?: number;
  readonly verification?: Verification;
}

/** Brings a value that is outside an interval only by rounding back into it, and refuses any other. */
function within(value: number, [start, end]: Interval, name: string): number {
  if (typeof value === 'object' || value === undefined) throw mismatch('a number', value, [name]);
  const rounding = 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
  if (value >= start - rounding && value <= end + rounding) return Math.min(end, Math.max(start, value));
  throw new InputError(`${name} = ${value} is outside the solution, which covers [${start}, ${end}].`);
}

function readoutOf(formulation: Formulation): Readout | undefined {
  return 'system' in formulation ? formulation.readout : undefined;
}

/** What a solution reports of a state. */
export function reported(formulation: Formulation, t: number, state: Float64Array): Float64Array {
  const readout = readoutOf(formulation);
  if (!readout) return state;
  const values = new Float64Array(readout.names.length);
  readout.read(t, state, values);
  return values;
}

/** What a solution calls its unknowns or fields. */
export function namesOf(formulation: Formulation, layout?: FieldLayout): readonly string[] {
  const system = 'system' in formulation ? formulation.system : undefined;
  return (
    layout?.names ??
    readoutOf(formulation)?.names ??
    system?.names ??
    Array.from({ length: system?.size ?? 0 }, (_, i) => `y${i + 1}`)
  );
}

/** The true solution of each field that has one. */
function exactFields({ fieldSet, exact }: FieldEquation, names: readonly string[]): [string, ScalarFunction][] {
  const fields = fieldSet ? [...fieldSet.fields, ...(fieldSet.derived ?? [])] : [{ name: names[0], exact }];
  return fields.flatMap(({ name, exact: own }) => (own ? [[name, own]] : []));
}

/** A solution over the parts that the driver recorded. */
export class RecordedSolution implements Solution {
  readonly problem: Problem;
  readonly names: readonly string[];
  readonly time: Interval;
  readonly complete: boolean;
  readonly dense: boolean;
  readonly nodes?: Grid;
  readonly grid?: Solution['grid'];
  readonly seriesNames?: readonly string[];
  readonly events: readonly EventRecord[];
  readonly parameters?: ParameterSet;
  readonly warnings: readonly string[];
  readonly stats: Readonly<Statistics>;
  readonly errorEstimate?: number;
  readonly verification?: Verification;

  readonly #parts: SolutionParts;
  readonly #series?: SeriesReader;
  #stepResponse?: StepResponse;
  #t?: Float64Array;
  #indices?: ReadonlyMap<string, number>;

  constructor(parts: SolutionParts) {
    const { problem, formulation, timeline, layout } = parts;
    this.#parts = parts;
    this.problem = problem;
    this.names = namesOf(formulation, layout);
    this.time = [problem.time[0], timeline.end];
    this.complete = parts.complete;
    this.dense = timeline.dense;
    this.nodes = layout?.nodes;
    // A space scheme has made these options itself, so they are valid ones.
    this.grid = parts.grid as Solution['grid'];
    this.#series = layout && new SeriesReader(formulation, layout);
    if (this.#series?.shown.length) this.seriesNames = this.#series.shown.map(({ name }) => name);
    this.events = parts.events;
    this.parameters = parts.parameters;
    this.warnings = parts.warnings;
    this.stats = parts.stats;
    this.errorEstimate = parts.errorEstimate;
    this.verification = parts.verification;
  }

  /** For the driver, which may go on from a solve that failed. */
  static partsOf(solution: RecordedSolution): SolutionParts {
    return solution.#parts;
  }

  get stepTimes(): readonly number[] {
    return this.#parts.timeline.stepTimes;
  }

  get t(): Float64Array {
    return (this.#t ??= Float64Array.from(this.#outputTimes()));
  }

  values(
    name: string = this.names[0],
    { t = this.#outputTimes(), x, y }: Parameters<Solution['values']>[1] = {},
  ): Float64Array {
    if (!isList(t)) throw mismatch('a list of times', t, ['t']);
    if (this.nodes && x === undefined && !this.seriesNames?.includes(name)) {
      this.#indexOf(name);
      const place = this.nodes.y ? 'x, y' : 'x';
      throw new InputError(`${name} is a field. Give a place, as in values('${name}', { ${place} }), or use field(t).`);
    }
    return Float64Array.from(t as ArrayLike<number>, (each) => this.value({ t: each, x, y }, name));
  }

  get stepResponse(): StepResponse | undefined {
    return (this.#stepResponse ??= this.#parts.model?.stepResponseOf?.(this.problem, this));
  }

  at(times: ArrayLike<number>): Float64Array[];
  at(t: number): Float64Array;
  at(t: number | ArrayLike<number>): Float64Array | Float64Array[] {
    if (isList(t)) return Array.from(t as ArrayLike<number>, (each) => this.at(each));
    const { formulation, timeline } = this.#parts;
    const inside = within(t as number, this.time, 't');
    return reported(formulation, inside, timeline.stateAt(inside));
  }

  field(t: number, grid?: Grid, name: string = this.names[0]): Float64Array {
    const { layout, formulation } = this.#parts;
    if (!layout || !('equation' in formulation)) throw new InputError('This solution has no field. Use at(t).');
    this.#indexOf(name);
    const { domain } = formulation.equation;
    const { x, y } = grid ?? layout.nodes;
    if (!x || !y !== !domain.y) throw new InputError(`This field depends on ${domain.y ? 'x and y' : 'x alone'}.`);
    const inside = {
      x: Float64Array.from(x, (value) => within(value, domain.x, 'x')),
      y: y && Float64Array.from(y, (value) => within(value, domain.y as Interval, 'y')),
    };
    return layout.sample(name, within(t, this.time, 't'), this.at(t), inside);
  }

  value({ t, x, y }: { t: number; x?: number; y?: number }, name: string = this.names[0]): number {
    const { formulation, timeline } = this.#parts;
    if (!this.nodes && timeline.entryAt && !readoutOf(formulation))
      return timeline.entryAt(within(t, this.time, 't'), this.#indexOf(name));
    if (!this.nodes) return this.at(t)[this.#indexOf(name)];
    const series = this.#series?.shown.find((each) => each.name === name);
    if (series) return this.#series?.read(within(t, this.time, 't'), this.at(t), [series])[0] as number;
    if (x === undefined) throw new InputError('This solution is a field. Give a place, as in value({ t, x }).');
    return this.field(t, { x: [x], y: y === undefined ? undefined : [y] }, name)[0];
  }

  error(output?: OutputInput): number | undefined {
    const { formulation } = this.#parts;
    const { times, grid } = this.#outputPoints(output);
    let largest: number | undefined;
    const compare = (got: number, want: number): void => {
      if (!Number.isNaN(want)) largest = Math.max(largest ?? 0, Math.abs(got - want));
    };
    if ('system' in formulation && formulation.exact) {
      const want = new Float64Array(this.names.length);
      for (const t of times) {
        formulation.exact(t, want);
        this.at(t).forEach((got, i) => compare(got, want[i]));
      }
    }
    for (const [name, exact] of 'equation' in formulation ? exactFields(formulation.equation, this.names) : []) {
      const point = createPoint();
      const { x, y = [0] } = grid as Grid;
      for (point.t of times) {
        this.field(point.t, grid, name).forEach((got, k) => {
          point.x = x[Math.floor(k / y.length)];
          point.y = y[k % y.length];
          compare(got, exact(point));
        });
      }
    }
    return largest;
  }

  toResult(output?: OutputInput): Result {
    const { times, grid } = this.#outputPoints(output);
    checkResultSize({ ...grid, times }, this.#parts.layout ?? this.names.length);
    const courses = this.names.map((): number[] => []);
    if (!grid) for (const t of times) this.at(t).forEach((value, i) => courses[i].push(value));
    const column = (name: string, i: number): unknown[] =>
      grid ? times.map((t) => nestField(this.field(t, grid, name), grid.y?.length)) : courses[i];
    const series = this.seriesNames?.map((name) => [name, times.map((t) => this.value({ t }, name))]);
    const entries = Object.entries({
      format: 1,
      t: times,
      ...grid,
      values: Object.fromEntries(this.names.map((name, i) => [name, column(name, i)])),
      series: series && Object.fromEntries(series),
      stats: this.stats,
      complete: this.complete ? undefined : false,
      events: this.events.length ? this.events : undefined,
      warnings: this.warnings.length ? this.warnings : undefined,
      error: this.error(output),
      errorEstimate: this.errorEstimate,
      verification: this.verification,
      grid: this.grid,
      parameters: this.parameters,
      stepResponse: this.stepResponse,
    });
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as unknown as Result;
  }

  /** Where the solution ends early, its end is the last of the output times. */
  #outputTimes(): readonly number[] {
    const { times } = this.#parts.output;
    const end = this.time[1];
    return end < this.problem.time[1] ? [...times.filter((t) => t < end), end] : times;
  }

  /** The points asked for, or else the problem's own. */
  #outputPoints(asked: OutputInput = {}): { times: readonly number[]; grid?: { x: number[]; y?: number[] } } {
    const { output: own, formulation } = this.#parts;
    const output = askedPoints(asked, {
      ...('equation' in formulation && formulation.equation.domain),
      time: this.time,
    });
    const times = output.times ?? this.#outputTimes();
    if (!this.nodes) return { times };
    const y = output.y ?? own.y ?? this.nodes.y;
    return { times, grid: { x: Array.from(output.x ?? own.x ?? this.nodes.x), y: y && Array.from(y) } };
  }

  #indexOf(name: string): number {
    const index = (this.#indices ??= new Map(this.names.map((each, i) => [each, i]))).get(name);
    if (index === undefined)
      throw new InputError(
        `This solution has nothing named "${name}". ${suggest(name, [...this.names, ...(this.seriesNames ?? [])])}`,
      );
    return index;
  }
}
