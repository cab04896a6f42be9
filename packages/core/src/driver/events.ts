import type { EventRecord, EventSpec } from '../contracts/problem.js';
import { SolveError } from '../common/errors.js';
import type { Trajectory } from '../solution/trajectory.js';
import { EventFunction, StepMeasures } from './event-function.js';
import { EventTrack, type Crossing } from './event-track.js';

/** Finds the zero crossings of event functions on the dense output, step by step. */
export class EventFinder {
  readonly records: EventRecord[] = [];
  private readonly tracks: EventTrack[];
  private readonly measures: StepMeasures;
  private t: number;

  constructor(
    events: readonly EventSpec[],
    private readonly trajectory: Trajectory,
  ) {
    this.t = trajectory.end;
    this.measures = new StepMeasures(trajectory);
    this.tracks = events.map((event) => new EventTrack(new EventFunction(event, trajectory, this.measures), this.t));
  }

  /** Searches up to the end of the trajectory. Returns the time of the first crossing that stops the solve. */
  search(): number | undefined {
    const { trajectory } = this;
    const found: Crossing[] = [];
    let failure: SolveError | undefined;
    this.measures.update();
    for (const track of this.tracks) {
      for (const crossing of track.crossings(this.t, trajectory.end)) {
        if (crossing instanceof SolveError) failure ??= crossing;
        else if (crossing.event.direction === 'both' || crossing.event.direction === crossing.direction) {
          found.push(crossing);
          if (crossing.event.stop) break;
        }
      }
    }
    this.t = trajectory.end;
    if (!found.length && !failure) return undefined;

    const state = new Float64Array(trajectory.size);
    let stop: number | undefined;
    for (const { event, t, direction } of found.sort((a, b) => a.t - b.t)) {
      if (t > (stop ?? failure?.t ?? Infinity)) break;
      trajectory.evaluate(t, state);
      this.records.push({ name: event.name, t, direction, state: Array.from(state) });
      if (event.stop) stop = t;
    }
    if (failure && stop === undefined) throw failure;
    return stop;
  }
}
