import type { EventRecord, EventSpec, Reset } from '../contracts/problem.js';
import type { System } from '../contracts/system.js';
import { InputError, SolveError } from '../common/errors.js';
import { formatNumber } from '../common/text.js';
import { allFinite } from '../common/vectors.js';
import type { Trajectory } from '../solution/trajectory.js';
import { EventFunction, StepMeasures } from './event-function.js';
import { EventTrack, type Crossing } from './event-track.js';
import { PileUpGuard } from './pile-up.js';

/** A crossing that ends a step early. With `set` the unknowns jump there, and without it the solve stops. */
export interface Interruption {
  readonly t: number;
  readonly set?: Reset;
}

const counts = ({ event, direction }: Crossing): boolean => event.direction === 'both' || event.direction === direction;
const interrupts = ({ stop, set }: EventSpec): boolean => stop || set !== undefined;

/** Finds the zero crossings of event functions on the dense output, step by step. */
export class EventFinder {
  readonly records: EventRecord[] = [];
  private readonly tracks: EventTrack[];
  private readonly guards: Map<EventSpec, PileUpGuard>;
  private readonly measures: StepMeasures;
  private t: number;
  /** The events that set the unknowns at the last interruption, and the crossings that it has come before. */
  private fired: EventSpec[] = [];
  private overtaken: Crossing[] = [];

  /** `report` turns a state into what a record holds. */
  constructor(
    private readonly events: readonly EventSpec[],
    private readonly trajectory: Trajectory,
    system: System,
    private readonly report: (t: number, state: Float64Array) => Float64Array,
  ) {
    this.t = trajectory.end;
    this.measures = new StepMeasures(trajectory, system);
    this.tracks = events.map((event) => new EventTrack(new EventFunction(event, trajectory, this.measures), this.t));
    this.guards = new Map(events.map((event) => [event, new PileUpGuard(event.name, system.time)]));
  }

  /** Searches up to the end of the trajectory, or to the first crossing that interrupts the solve. */
  search(): Interruption | undefined {
    const { trajectory } = this;
    const found: Crossing[] = [];
    let failure: SolveError | undefined;
    this.measures.update();
    for (const track of this.tracks) {
      for (const crossing of track.crossings(this.t, trajectory.end)) {
        if (crossing instanceof SolveError) failure ??= crossing;
        else if (found.push(crossing) && counts(crossing) && interrupts(crossing.event)) break;
      }
    }
    this.t = trajectory.end;
    if (!found.length && !failure) return undefined;

    const counted = found.sort((a, b) => a.t - b.t).filter(counts);
    const end = Math.min(counted.find(({ event }) => interrupts(event))?.t ?? Infinity, failure?.t ?? Infinity);
    const reached = counted.filter(({ t }) => t <= end);
    const state = new Float64Array(trajectory.size);
    for (const { event, t, direction } of reached) {
      trajectory.evaluate(t, state);
      this.records.push({ name: event.name, t, direction, state: Array.from(this.report(t, state)) });
    }
    if (reached.some(({ event }) => event.stop)) return { t: end };
    this.fired = reached.map(({ event }) => event).filter(interrupts);
    this.overtaken = found.filter(({ t }) => t > end);
    if (this.fired.length) return { t: end, set: this.setAll };
    if (failure) throw failure;
    return undefined;
  }

  /** Goes on from the end of the trajectory, where a reset has left this state. */
  resume(state: Float64Array): void {
    this.t = this.trajectory.end;
    this.measures.update();
    this.events.forEach((event, k) => {
      if (!this.fired.includes(event)) return this.tracks[k].takeBack(this.overtaken.find((c) => c.event === event));
      this.guards.get(event)?.note(this.t);
      this.tracks[k].startAgain(this.t, state);
    });
  }

  /** Events at one and the same time act in the order of their list. */
  private readonly setAll: Reset = (t, ...levels) => {
    for (const { name, set } of this.fired) {
      const returned: unknown = set?.(t, ...levels);
      if (typeof returned === 'object' && returned !== null && !levels.includes(returned as Float64Array))
        throw new InputError(
          `set of the event ${name} returns values. It must change its argument, as in (t, y) => { y[0] = 0; }.`,
          { path: ['events'] },
        );
      if (levels.every(allFinite)) continue;
      const fault = `The event ${name} sets a value that is not finite at t = ${formatNumber(t)}.`;
      throw new SolveError('not-finite', `${fault} Keep its expressions inside their domain.`, { t });
    }
  };
}
