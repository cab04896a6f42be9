// What the page says about equilibria and about a response.
import { verdictOf } from '@fracsolve/plot';
import type { Equilibria, FrequencyResponse } from 'fracsolve';
import type { Analysis } from '../protocol.js';
import { byId, createTable } from './dom.js';
import { listFacts, MOST_VALUES, rounded, type Fact } from './report.js';

/** The first few of some named things, as a list in a sentence. */
function listed<T>(named: Readonly<Record<string, T>>, textOf: (name: string, value: T) => string): string {
  const texts = Object.entries(named).map(([name, value]) => textOf(name, value));
  return texts.slice(0, MOST_VALUES).join(', ') + (texts.length > MOST_VALUES ? ', …' : '');
}

function equilibriaTable({ equilibria, path }: Equilibria): HTMLElement {
  const names = Object.keys(path.values);
  const hasOrders = equilibria.some(({ criticalOrder }) => criticalOrder !== undefined);
  const headings = ['Stability', ...(hasOrders ? ['Critical order'] : []), ...names];
  const rows = equilibria.map((each) => [
    verdictOf(each),
    ...(hasOrders ? [each.criticalOrder === undefined ? 'none' : rounded(each.criticalOrder, 4)] : []),
    ...names.map((name) => rounded(each.state[name], 6)),
  ]);
  return createTable(headings, rows);
}

function searchFacts({ within }: Equilibria): Fact[] {
  const box = listed(within, (name, [low, high]) => `${name} from ${rounded(low, 3)} to ${rounded(high, 3)}`);
  return [['search', 'Searched', `${box}. There may be equilibria that the search missed.`]];
}

function responseFacts({ margins = {}, equilibrium, stable }: FrequencyResponse): Fact[] {
  const { phase, crossover = NaN, gain, phaseCrossover = NaN } = margins;
  const at = (omega: number): string => `at ${rounded(omega, 5)} rad/s`;
  const ofPhase = phase === undefined ? 'none found' : `${rounded(phase, 4)}° ${at(crossover)}`;
  const ofGain =
    gain === undefined
      ? 'none found'
      : `${rounded(gain, 4)}, or ${rounded(20 * Math.log10(gain), 4)} dB, ${at(phaseCrossover)}`;
  const facts: Fact[] = [
    ['phase-margin', 'Phase margin', ofPhase],
    ['gain-margin', 'Gain margin', ofGain],
  ];
  if (equilibrium)
    facts.push(['rest', 'Linearised at', listed(equilibrium, (name, value) => `${name} = ${rounded(value, 6)}`)]);
  if (stable !== undefined) facts.push(['stability', 'Stability', stable ? 'stable' : 'not stable']);
  return facts;
}

/** The table of the equilibria, where the analysis has found some. */
export function showTable(analysis?: Analysis): void {
  const found = analysis?.study === 'equilibria' && analysis.result.equilibria.length > 0;
  byId('table').replaceChildren(...(found ? [equilibriaTable(analysis.result)] : []));
}

export function showFindings({ study, result }: Analysis): void {
  const notes = result.warnings.map((warning) => `Warning: ${warning}`);
  if (study === 'response' && result.margins) notes.push('The margins are those of this response as an open loop.');
  listFacts(study === 'equilibria' ? searchFacts(result) : responseFacts(result), notes);
}
