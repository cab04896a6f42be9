// What the page says about a solve: its state, its faults and its figures.
import type { Progress, SourceLocation } from 'fracsolve';
import type { Check, Fault, Outcome, Run } from '../protocol.js';
import { byId, create, showText } from './dom.js';

export type Fact = readonly [id: string, term: string, text: string];

export const MOST_VALUES = 12;
const STATE_TEXTS = {
  solving: 'Solving…',
  solved: 'Solved',
  refused: 'Check the problem',
  declined: 'No result',
  failed: 'Failed',
  cancelled: 'Cancelled',
};

export const rounded = (value: number, digits: number): string => String(Number(value.toPrecision(digits)));
const duration = (seconds: number): string =>
  seconds < 1 ? `${rounded(1000 * seconds, 2)} ms` : `${rounded(seconds, 2)} s`;

export function showState(state: keyof typeof STATE_TEXTS): void {
  document.body.dataset.state = state;
  byId('state').textContent = STATE_TEXTS[state];
  byId('progress-text').textContent = '';
  byId('progress').removeAttribute('value');
  if (state !== 'solving' && document.activeElement === byId('cancel')) byId('solve').focus();
  byId<HTMLButtonElement>('cancel').disabled = state !== 'solving';
  if (state === 'solving') allowDownloads(false);
}

/** A result is saved, or put in the file, only while it belongs to the text. */
export function allowDownloads(allowed: boolean): void {
  for (const id of ['save-csv', 'save-svg', 'keep-fit']) byId<HTMLButtonElement>(id).disabled = !allowed;
}

export function showStopped(): void {
  byId('state').textContent = 'Stopped. Drawing…';
}

export function showProgress({ t, fraction, steps, check, grid }: Progress): void {
  showText(byId('solve-fault'));
  byId<HTMLProgressElement>('progress').value = fraction;
  byId('progress-text').textContent =
    `${check ? `check ${check}, ` : grid ? `grid ${grid}, ` : ''}t = ${rounded(t, 4)}, ${steps.toLocaleString('en')} steps`;
}

export function showFitProgress(solves: number, sumOfSquares: number): void {
  showText(byId('solve-fault'));
  byId('progress-text').textContent =
    `trial ${solves.toLocaleString('en')}, sum of squares ${rounded(sumOfSquares, 3)}`;
}

/** Says beside the state how far the result can be trusted. */
export function showCheck({ label, estimate }: Check): void {
  const [verdict] = label.split(':');
  byId('progress-text').textContent =
    estimate === undefined ? `· ${verdict}` : `· error ≈ ${estimate.toExponential(1)} · ${verdict}`;
}

export function errorFact({ label, estimate }: Check, term = 'Error', id = 'error'): Fact {
  const size =
    estimate === undefined ? 'No estimate' : `The largest absolute error is about ${estimate.toExponential(1)}`;
  return [id, term, `${size}. The result is ${label}.`];
}

/** A fault in the text goes under the editor, with a button that leads to its place. */
export function showInputFault(fault: Fault | undefined, goTo: (location: SourceLocation) => void): void {
  const element = byId('input-fault');
  showText(element, fault?.message);
  const location = fault?.location;
  if (!location) return;
  const label = `Line ${location.line}, column ${location.column}`;
  element.prepend(create('button', { type: 'button', className: 'link', onclick: () => goTo(location) }, label), ': ');
}

export function showSolveFaults({ state, fault, run, comparisonFault }: Outcome): void {
  const message = state === 'refused' ? undefined : fault?.message;
  showText(byId('solve-fault'), message && run ? `${message} The plot shows the part that was computed.` : message);
  showText(byId('second-fault'), comparisonFault);
}

function runFacts({ label, steps, seconds, error }: Run): string {
  const work = steps ? `${steps.toLocaleString('en')} steps in ${duration(seconds)}` : duration(seconds);
  return [label, work, ...(error === undefined ? [] : [`largest error ${error.toExponential(1)} against exact`])].join(
    ' · ',
  );
}

/** The unknowns of a system at the last time, or each series and the range of each field then. */
function finalValues({ data: { values, series } }: Run): string {
  const entries = Object.entries({ ...series, ...values });
  const texts = entries.slice(0, MOST_VALUES).map(([name, history]) => {
    const last = history[history.length - 1];
    if (typeof last === 'number') return `${name} = ${rounded(last, 7)}`;
    const all = Array.from(last as ArrayLike<number | ArrayLike<number>>).flatMap((row) =>
      typeof row === 'number' ? [row] : Array.from(row),
    );
    const [low, high] = [Math.min, Math.max].map((pick) => all.reduce((a, b) => pick(a, b)));
    return `${name} from ${rounded(low, 4)} to ${rounded(high, 4)}`;
  });
  return texts.join(', ') + (entries.length > MOST_VALUES ? ', …' : '');
}

export function listFacts(facts: readonly Fact[], notes: readonly string[]): void {
  const cells = facts.flatMap(([id, term, text]) => [create('dt', {}, term), create('dd', { id: `fact-${id}` }, text)]);
  byId('facts').replaceChildren(...cells);
  byId('notes').replaceChildren(...notes.map((note) => create('li', {}, note)));
}

export function showFacts({ run, compared }: Pick<Outcome, 'run' | 'compared'>): void {
  const rows: Fact[] = [];
  if (run) {
    rows.push([
      'final',
      run.steady ? 'Steady state' : `At t = ${rounded(run.data.t[run.data.t.length - 1], 7)}`,
      finalValues(run),
    ]);
    rows.push(
      ['first', compared ? 'Scheme A' : 'Scheme', runFacts(run)],
      errorFact(run.check, compared && 'Error of A'),
    );
  }
  if (compared) {
    const { difference } = compared;
    const [largest, last] = [difference.reduce((a, b) => Math.max(a, b), 0), difference[difference.length - 1]];
    rows.push(['second', 'Scheme B', runFacts(compared)], errorFact(compared.check, 'Error of B', 'second-error'));
    rows.push([
      'difference',
      '|A − B|',
      `at most ${largest.toExponential(1)}${compared.steady ? '' : `, and ${last.toExponential(1)} at the end`}`,
    ]);
  }
  listFacts(rows, [...(run?.notes ?? []), ...(compared?.notes ?? []).map((note) => `B: ${note}`)]);
}
