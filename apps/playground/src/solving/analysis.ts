// The equilibria or the response of a problem. Neither pauses for messages, so a cancel ends the worker.
import { equilibriaCsvLines, responseCsvLines } from '@fracsolve/plot';
import { equilibria, InputError, linearResponse, response, SolveError, type ProblemFile, type Solver } from 'fracsolve';
import type { Analysis, Choice, Outcome } from '../protocol.js';
import { offered } from '../study.js';
import { readRanges } from './named-lists.js';
import { offerOf, unlessRefused } from './offer.js';

/** Any frequency serves to see whether a response is 0 throughout. */
const PROBE_OMEGA = 1;

function findAnalysis(solver: Solver, file: ProblemFile, choice: Choice): Analysis {
  if (choice.study === 'equilibria')
    return {
      study: 'equilibria',
      result: equilibria(file, { solver, within: readRanges(choice.within, 'search within') }),
    };
  const offer = offerOf(solver, file);
  const to = offered(offer.to, choice.to);
  // The first parameter is often an order, and a wave on that does nothing to a system at rest.
  function reaches(from: string): boolean {
    const value = unlessRefused(() => linearResponse(file, { solver, from, to }).at(PROBE_OMEGA));
    return value !== undefined && (value.re !== 0 || value.im !== 0);
  }
  const from = offer.from.find((name) => name === choice.from) ?? offer.from.find(reaches);
  // With no source that works, the first gives the reason, where the problem has no response at all.
  const result = response(file, { solver, from: from ?? offer.from[0], to });
  if (to === undefined || from !== undefined) return { study: 'response', result };
  const remedy = 'Add a force to an equation, as in + u, with the parameter u: 0.';
  throw new InputError(`no small wave on an input or a parameter reaches ${to} at the equilibrium. ${remedy}`);
}

/** A problem that an analysis declines has no fault in its text, so nothing of it is underlined. */
export function analyse(solver: Solver, file: ProblemFile, choice: Choice): Outcome {
  try {
    return { state: 'solved', analysis: findAnalysis(solver, file, choice), style: file.plot };
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
    const [state, reason] =
      error instanceof InputError ? (['declined', error.reason] as const) : (['failed', error.message] as const);
    return { state, fault: { message: `Cannot show the ${choice.study}: ${reason}` } };
  }
}

export function analysisCsv({ study, result }: Analysis): string[] {
  return study === 'response' ? responseCsvLines(result) : equilibriaCsvLines(result);
}
