// What the page says about a fit.
import type { Fit } from '../protocol.js';
import { byId, create, createTable } from './dom.js';
import { errorFact, listFacts, type Fact } from './report.js';

export function showFit({ parameters, quality, check, warnings }: Fit): void {
  const rows = parameters.map(({ name, text, error, bound }) => [
    name,
    bound ? `${text}, at its ${bound} bound` : text,
    error,
  ]);
  byId('fit-values').replaceChildren(createTable(['Parameter', 'Fitted value', 'Standard error'], rows));
  const facts: Fact[] = [['quality', 'Fit', quality], ...(check ? [errorFact(check, 'Solver error')] : [])];
  listFacts(facts, []);
  byId('fit-warnings').replaceChildren(...warnings.map((warning) => create('li', {}, `Warning: ${warning}`)));
}
