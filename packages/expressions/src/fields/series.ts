// The keys that read single numbers from the fields: `series`, `events` and `conditions`.
import {
  InputError,
  type Conditions,
  type DerivedField,
  type EventText,
  type FieldEvent,
  type FieldOptions,
  type Interval,
  type KeyPath,
  type Measure,
  type Series,
} from '@fracsolve/core';
import { axesOf, excerpt, formatNumber } from '@fracsolve/core/internal';
import { formatTree } from '../compile/describe.js';
import { toStateFunction } from '../compile/right-hand-side.js';
import { FIRST_UNKNOWN, StateSlots } from '../compile/state-slots.js';
import { compileConditions, readConditions } from '../equations/conditions.js';
import { placeOf } from '../equations/delays.js';
import { equationScope } from '../equations/equation-scope.js';
import { readCrossing } from '../equations/events.js';
import type { WrittenSystem } from '../equations/read-equations.js';
import { readAssignments, type Assignment } from '../equations/resets.js';
import { timeScope } from '../equations/scopes.js';
import type { TextContext } from '../equations/statement.js';
import { Draft, type Probe } from '../lowering/draft.js';
import { checkName, Names } from '../names/names.js';
import type { Scope, Source } from '../names/resolve.js';
import type { CallSyntax } from '../syntax/syntax.js';
import { substitute } from '../tree/rewrite.js';
import { slot, type Constant, type Tree } from '../tree/tree.js';
import type { FormulaCompiler } from './formula.js';
import { MEASURES } from './scope.js';
import { isField } from './terms.js';

/** A place this far outside the domain, as a share of it, is its end but for rounding. */
const ROUNDING = 1e-12;

/** Measure k stands in the tree of a series as the slot FIRST_UNKNOWN + k. */
interface WrittenMeasure {
  readonly kind: Measure['kind'];
  readonly operand: Probe;
  readonly point: readonly number[];
}

interface WrittenEvent extends Pick<FieldEvent, 'name' | 'direction' | 'stop'> {
  /** The index of the series that crosses 0. */
  readonly series: number;
  readonly assignments: readonly Assignment[];
}

export class WrittenSeries {
  private readonly measures: WrittenMeasure[] = [];
  private readonly trees: { readonly name: string; readonly tree: Tree; readonly auxiliary?: boolean }[] = [];
  private readonly events: WrittenEvent[];

  constructor(
    private readonly system: WrittenSystem,
    private readonly options: FieldOptions,
  ) {
    const { parent, scope, statement } = system;
    for (const [name, text] of options.series ?? []) {
      const path = [...parent, 'series', name];
      checkName(name, path);
      if (scope.names.some((names) => names.has(name)))
        throw new InputError(`${name} has a meaning already. Give the series another name.`, { path, atKey: true });
      this.trees.push({ name, tree: statement(text, path).resolve(this.scope()) });
    }
    this.events = (options.events ?? []).map((event, i) => this.readEvent(event, [...parent, 'events', i]));
  }

  /** What the measures and the resets read. */
  get probes(): Probe[] {
    return [
      ...this.measures.map(({ operand }) => operand),
      ...this.events.flatMap(({ assignments }) => assignments.map(({ value }) => value)),
    ];
  }

  /** After lowering. An operand that is no plain field becomes a derived one. */
  compile(
    compiler: FormulaCompiler,
    hasDerivative: (field: number) => boolean,
  ): { series: Series[]; derived: DerivedField[]; events: FieldEvent[] } {
    const derived = new Map<string, DerivedField>();
    const measures = this.measures.map(
      ({
        kind,
        operand: {
          parts: [tree],
        },
        point,
      }): Measure => {
        const name = isField(tree) ? tree.name : `[${formatTree(tree)}]`;
        if (!isField(tree)) derived.set(name, { name, value: compiler.compile(tree), auxiliary: true });
        return kind === 'at' ? { kind, name, point } : { kind, name };
      },
    );
    const series = this.trees.map(({ name, tree, auxiliary }): Series => {
      const read = [...tree.slots].filter((index) => index >= FIRST_UNKNOWN);
      const packed = substitute(tree, new Map(read.map((index, k) => [index, slot(FIRST_UNKNOWN + k, '')])));
      const evaluate = toStateFunction(packed, new StateSlots(read.length));
      return { name, reads: read.map((index) => measures[index - FIRST_UNKNOWN]), evaluate, auxiliary };
    });
    const events = this.events.map(({ series: index, assignments, ...event }): FieldEvent => {
      const set = assignments.flatMap(({ name, primes, path, target, value }) =>
        target.parts.map((part, k) => {
          if (isField(part) && !primes && hasDerivative(part.slot))
            return { field: compiler.indexOf(part.slot), value: compiler.compile(value.parts[k]) };
          const reason = `an event can set the value of a field that has a time derivative, and ${name}${"'".repeat(primes)} is none. Remove it.`;
          throw new InputError(reason, { path, atKey: true });
        }),
      );
      return { ...event, when: (_t, values) => values[index], ...(set.length > 0 && { set }) };
    });
    return { series, derived: [...derived.values()], events };
  }

  /** To a condition, the series are what the unknowns of ordinary equations are. */
  conditions(time: Interval, context: TextContext): Conditions | undefined {
    const { system, trees, options } = this;
    if (!options.conditions?.size) return undefined;
    if (!options.series?.size) {
      const reason = 'a condition reads a series at a fixed time, as in released(2) = 0.8. Add the key series.';
      throw new InputError(reason, { path: [...system.parent, 'conditions'] });
    }
    const draft = new Draft(time);
    const unknowns = new Map([...options.series.keys()].map((name) => [name, draft.newSlot(name)]));
    const vocabulary = { ...system.vocabulary, unknowns, definitions: new Map(), isComplex: false };
    const residuals = readConditions(options.conditions, {
      ...system,
      draft,
      vocabulary,
      scope: equationScope(vocabulary, new Map()),
    });
    return compileConditions(residuals, { renumber: (tree) => tree, layout: new StateSlots(trees.length) }, context);
  }

  private readEvent(text: EventText, path: KeyPath): WrittenEvent {
    const { system, trees } = this;
    if (!this.options.time) throw new InputError('a steady problem has no events. Remove them, or add time.', { path });
    const {
      crossing,
      name,
      direction = 'both',
      stop = false,
    } = readCrossing(text, path, { ...system, scope: this.scope() });
    const series = trees.push({ name, tree: crossing, auxiliary: true }) - 1;
    return { name, direction, stop, series, assignments: readAssignments(text.set ?? {}, [...path, 'set'], system) };
  }

  /** The time, the parameters, the inputs, the series so far, and measures of the fields. */
  private scope(): Scope {
    const named = new Map(
      this.trees.flatMap(({ name, tree, auxiliary }) => (auxiliary ? [] : [[name, tree] as const])),
    );
    const refusal = (name: string): string =>
      `${name} is a field, and one number is needed here. Write mean(${name}), integral(${name}) or at(${name}, x).`;
    const known = timeScope(this.system.vocabulary, refusal);
    return {
      names: [...known.names, new Names([...named.keys()])],
      get: (name, fail) => named.get(name) ?? known.get(name, fail),
      hint: () => 'A series reads the fields through mean(…), integral(…) and at(…, x).',
      special: (syntax, source) => {
        if (syntax.type === 'call') return this.measure(syntax, source);
        const remedy = 'Add a field for it, as in w_t = u_x, and measure that, as in at(w, 0).';
        return source.fail(`a series has no derivative or integral in time. ${remedy}`, syntax);
      },
    };
  }

  private measure(call: CallSyntax, source: Source): Tree | undefined {
    const { system, options } = this;
    const kind = MEASURES.find((each) => each === call.name);
    if (!kind) return undefined;
    const axes = kind === 'at' ? axesOf(options.domain) : [];
    if (call.args.length !== 1 + axes.length)
      source.fail(`${kind} has other arguments. Write: ${kind}(${['u', ...axes].join(', ')})`, call);
    const point = axes.map((axis, k) => {
      const { value } = source.resolve(call.args[k + 1], system.vocabulary.constants) as Constant;
      const [lower, upper] = options.domain[axis] as Interval;
      const inside = Math.min(upper, Math.max(lower, value));
      if (Math.abs(value - inside) <= ROUNDING * (upper - lower)) return inside;
      return source.fail(
        `${axis} = ${formatNumber(value)} lies outside the domain, from ${lower} to ${upper}. Move it inside.`,
        call.args[k + 1],
      );
    });
    const operand = system.draft.probe(source.resolve(call.args[0], system.scope), placeOf(source, call), true);
    return slot(FIRST_UNKNOWN + this.measures.push({ kind, operand, point }) - 1, excerpt(source.textOf(call)));
  }
}
