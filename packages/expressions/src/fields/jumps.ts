// Where an expression may jump in space. There the product rule fails, and a derivative must stay the divergence of a flux.
import { createPoint, evenPoints, type Axis, type FieldOptions, type Interval } from '@fracsolve/core';
import { innerPoints } from '@fracsolve/core/internal';
import { differentiate } from '../algebra/differentiate.js';
import { toScalarFunction } from '../compile/scalar-function.js';
import type { Tree } from '../tree/tree.js';
import { isKnown, jumpsAlong, PLACE } from './terms.js';

/** A function is tried at so many places along each axis, and at so many times. */
const SAMPLES = 7;
/** The ends of a ring agree within this share of a function's size. Less is the rounding of a period such as 2π. */
const SAME = 1e-10;

export class Jumps {
  constructor(
    private readonly extent: Pick<FieldOptions, 'domain' | 'time'>,
    private readonly isPeriodic: (axis: Axis) => boolean,
  ) {}

  /** Inside the domain, or at the seam where a ring closes. */
  along(tree: Tree, axis: Axis): boolean {
    return jumpsAlong(tree, axis) || (this.isPeriodic(axis) && this.atSeam(tree, axis));
  }

  /** The derivative of a known tree. Nothing, where it jumps or has no closed form. */
  slopeOf(known: Tree, axis: Axis): Tree | undefined {
    return this.along(known, axis) ? undefined : differentiate(known, PLACE[axis].slot);
  }

  private atSeam(tree: Tree, axis: Axis): boolean {
    if (!tree.slots.has(PLACE[axis].slot)) return false;
    if (!isKnown(tree)) return tree.kind === 'apply' && tree.args.some((arg) => this.atSeam(arg, axis));
    const { domain, time = [0, 0] } = this.extent;
    const [f, other] = [toScalarFunction(tree), axis === 'x' ? 'y' : 'x'] as const;
    return innerPoints(time, SAMPLES).some((t) =>
      innerPoints(domain[other] ?? [0, 0], SAMPLES).some((across) => {
        const values = evenPoints(domain[axis] as Interval, SAMPLES + 1).map((place) =>
          f(createPoint({ t, [other]: across, [axis]: place })),
        );
        return Math.abs(values[0] - values[SAMPLES]) > SAME * Math.max(...values.map(Math.abs));
      }),
    );
  }
}
