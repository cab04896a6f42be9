import { InputError, LIMITS, type SolveContext, type System } from '@fracsolve/core';
import { formatCount, mostSparseEntries } from '@fracsolve/core/internal';
import { blockAt } from '../common/blocks.js';
import { fieldsOf } from '../common/fields.js';
import { ColouredDifferences } from './coloured-differences.js';
import { denseDifferences } from './dense-differences.js';
import { patternOf, unite, type Pattern } from './pattern.js';
import { Probe } from './probe.js';
import { guessEntries, nudged, searchPattern } from './search-pattern.js';
import type { Jacobian } from './shifts.js';

/** The pattern so far of each solve, which may take Jacobians in several places. */
const patterns = /* @__PURE__ */ new WeakMap<SolveContext, { size: number; pattern: Pattern }>();

function denseError(size: number, isGiven: boolean): InputError {
  const fault = isGiven
    ? `sparsity lists more than the ${formatCount(mostSparseEntries(size))} uses that ${formatCount(size)} unknowns may have.`
    : `rhs couples too many of its ${formatCount(size)} unknowns to each other, or too irregularly to find how.`;
  const limit = `A dense system is limited to ${formatCount(LIMITS.unknowns)} unknowns, since its time grows with the cube of their number.`;
  const remedy =
    'Make a sum over all unknowns an unknown of its own, and list in sparsity what each equation uses. Weak couplings may be left out.';
  return new InputError(`${fault} ${limit} ${remedy}`, { path: [isGiven ? 'sparsity' : 'rhs'] });
}

/**
 * The Jacobian of a large system by differences in its pattern. Ordinary equations give their `sparsity`, or it is searched for.
 * The source of a field is taken to act point by point. Either way, the pattern is widened when a row is seen to use more.
 */
class SparseDifferences {
  private readonly probe: Probe;
  private readonly hasFields: boolean;
  private readonly given?: Pattern;
  private coloured?: ColouredDifferences;
  private dense?: Jacobian;
  private hasSearched = false;
  private hasWarned = false;
  /** The count of evaluations before which no search starts. Searches so take no more than half of all. */
  private nextSearch = 0;

  constructor(
    private readonly system: System,
    private readonly context: SolveContext,
    private readonly isWhole: boolean,
  ) {
    const { size, sparsity, rhs, source } = system;
    const fields = fieldsOf(system);
    this.hasFields = fields.length > 0;
    this.probe = new Probe(this.hasFields ? source : rhs, size, fields, context);
    // A plugin may copy a system and add unknowns to it. The copied lists are then too few.
    if (sparsity?.length === size) this.given = patternOf(sparsity);
  }

  /** Refuses a system that is too large for a dense Jacobian and needs one. It takes a few evaluations at the most. */
  checkDensity(): void {
    const { given, probe, system } = this;
    const { size, time, initial } = system;
    if (this.hasFields || size <= LIMITS.unknowns) return;
    const entries = given?.rows.length ?? guessEntries(probe.moveTo(time[0], initial[0]));
    if (entries > mostSparseEntries(size)) throw denseError(size, given !== undefined);
  }

  readonly jacobian: Jacobian = (t, state) => {
    const { probe, system } = this;
    if (!this.dense && !this.coloured) this.start(t, state);
    if (this.dense || !this.coloured) return (this.dense ??= denseDifferences(system, this.context))(t, state);
    probe.moveTo(t, state);
    const slopes = this.coloured.slopes();
    const { surprises, pattern } = this.coloured;
    if (surprises.size > 0 && this.context.stats.evaluations >= this.nextSearch) {
      this.widen(pattern, this.search(t, state, surprises));
      return this.jacobian(t, state);
    }
    return this.hasFields && system.linear ? [system.linear, slopes] : [slopes];
  };

  private start(t: number, state: Float64Array): void {
    const { size } = this.system;
    const known = this.isWhole ? patterns.get(this.context) : undefined;
    if (known?.size === size) return this.adopt(known.pattern);
    const pattern = this.hasFields ? patternOf([]) : (this.given ?? this.search(t, state));
    if (pattern && pattern.rows.length <= mostSparseEntries(size)) this.adopt(unite(size, [pattern]));
    else if (size > LIMITS.unknowns) throw denseError(size, false);
  }

  private adopt(pattern: Pattern): void {
    this.coloured = new ColouredDifferences(this.probe, pattern);
    if (this.isWhole) patterns.set(this.context, { size: this.system.size, pattern });
  }

  /** The first search is of all rows, a little off the state. Later ones are of the rows that surprised, where they did. */
  private search(t: number, state: Float64Array, surprises?: Iterable<number>): Pattern | undefined {
    const { probe, hasSearched } = this;
    const { stats } = this.context;
    const [most, before] = [mostSparseEntries(probe.size), stats.evaluations];
    this.hasSearched = true;
    probe.moveTo(t, state);
    if (!hasSearched) probe.moveTo(t, nudged(probe));
    const rows = [...(hasSearched && surprises ? surprises : state.keys())];
    const found = guessEntries(probe) <= most ? searchPattern(probe, rows, most) : undefined;
    this.nextSearch = 2 * stats.evaluations - before;
    return found;
  }

  private widen(pattern: Pattern, found: Pattern | undefined): void {
    const { system, context, given } = this;
    const { size } = system;
    const wider = found && unite(size, [pattern, found]);
    if (wider && wider.rows.length <= mostSparseEntries(size)) {
      if (wider.rows.length === pattern.rows.length) return;
      if (given) this.warnOfOmission(pattern, wider);
      return this.adopt(wider);
    }
    this.nextSearch = Infinity;
    const effect = "Newton's iteration leaves those couplings out, so stiff ones may need very short steps.";
    if (given) context.warn(`rhs uses many more unknowns than sparsity lists. ${effect} List those that are stiff.`);
    else if (size <= LIMITS.unknowns) this.dense = denseDifferences(system, context);
    else {
      const fault = `The system has ${size} unknowns and no Jacobian, and its source couples too many of them for differences.`;
      context.warn(
        `${fault} ${effect} ${this.hasFields ? 'Give the system a jacobian.' : 'List those that are stiff in sparsity.'}`,
      );
    }
  }

  /** `unite` keeps the order of the first pattern, so the two agree up to the first new entry. */
  private warnOfOmission(pattern: Pattern, wider: Pattern): void {
    if (this.hasWarned) return;
    this.hasWarned = true;
    const k = wider.rows.findIndex((i, at) => i !== pattern.rows[at] || wider.columns[at] !== pattern.columns[at]);
    const [equation, unknown] = [wider.rows[k], wider.columns[k]].map((i) =>
      blockAt(this.system, i).name.replace(/'+$/, ''),
    );
    const fault = `sparsity leaves out that the equation of ${equation} uses ${unknown}, index ${wider.columns[k]}.`;
    this.context.warn(
      `${fault} The solver has searched for such uses and added them. Mend the list, to spare it that.`,
    );
  }
}

/** `isWhole` is false where `system.rhs` is only a part of the solve's right-hand side, and so has another pattern. */
export function sparseDifferences(system: System, context: SolveContext, isWhole = true): Jacobian {
  const differences = new SparseDifferences(system, context, isWhole);
  if (isWhole) differences.checkDensity();
  return differences.jacobian;
}
