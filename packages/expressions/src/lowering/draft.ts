import type { Interval, KeyPath } from '@fracsolve/core';
import { FIRST_UNKNOWN } from '../compile/state-slots.js';
import type { Place } from '../tree/operators.js';
import { slot, type Slot, type Tree } from '../tree/tree.js';

/** An equation, with the unknown that it brings to the system. */
export interface Equation {
  readonly unknown: Slot;
  left: Tree;
  right: Tree;
  readonly place: Place;
  /** True for an unknown that a pass has added. */
  readonly auxiliary?: boolean;
  /** The value, the rate, … at the start, as constant trees. */
  initial?: readonly Tree[];
  initialPath?: KeyPath;
  /** How many initial values a derivative of an expression that holds the unknown has used. */
  initialUsed?: number;
  /** The unknown before the start, as a tree in the time. */
  history?: Tree;
}

/** An expression that is read from the solution: an output, an event, a reset or a condition. */
export interface Probe {
  /** One tree, or the real and the imaginary part. */
  parts: readonly Tree[];
  readonly place: Place;
  /** True where the value has to be real. */
  readonly isReal: boolean;
}

/** A system of equations on its way to the form Σ coefficient · D y = f(t, y, past). Each pass changes it in place. */
export class Draft {
  equations: Equation[] = [];
  readonly probes: Probe[] = [];
  /** The auxiliary unknowns that stand for an expression under a derivative. A reset must move them too. */
  readonly operands: { readonly unknown: Slot; readonly operand: Tree; readonly order: number }[] = [];
  private readonly auxiliaries = new Map<string, Slot>();

  /** `slots` is the first that is free. */
  constructor(
    readonly time: Interval,
    private slots = FIRST_UNKNOWN,
  ) {}

  newSlot(name: string): Slot {
    return slot(this.slots++, name);
  }

  probe(tree: Tree, place: Place, isReal = false): Probe {
    const probe = { parts: [tree], place, isReal };
    this.probes.push(probe);
    return probe;
  }

  equationOf(index: number): Equation | undefined {
    return this.equations.find(({ unknown }) => unknown.slot === index);
  }

  /** The auxiliary unknown of this name. The first call adds it, with the equation that `define` gives. */
  auxiliary(name: string, define: (unknown: Slot) => Omit<Equation, 'unknown'>): Slot {
    const known = this.auxiliaries.get(name);
    if (known) return known;
    const unknown = this.newSlot(name);
    this.auxiliaries.set(name, unknown);
    this.equations.push({ unknown, auxiliary: true, ...define(unknown) });
    return unknown;
  }

  /** Both sides of every equation, and every probe. */
  trees(): Tree[] {
    return [
      ...this.equations.flatMap(({ left, right }) => [left, right]),
      ...this.probes.flatMap(({ parts }) => parts),
    ];
  }

  /** Changes every tree. An equation that is added meanwhile is left as it is. */
  map(change: (tree: Tree) => Tree): void {
    for (const equation of [...this.equations]) {
      equation.left = change(equation.left);
      equation.right = change(equation.right);
    }
    for (const probe of this.probes) probe.parts = probe.parts.map(change);
  }
}
