// Completes keys, the values that are chosen from a list, and names in expressions. It is loaded on first use.
import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { createDefaultSolver } from 'fracsolve';
import { keysOf } from '../text/yaml-tree.js';
import { Forms, type Form } from './forms.js';
import { namesAt, parametersIn, unknownsIn } from './names.js';
import { CURSOR, placeOf, type Place } from './place.js';

/** Keys whose own keys are the unknowns. */
const BY_UNKNOWN = ['initial', 'history', 'exact', 'set'];

/** The whole text is parsed at each key. In a longer one that would hold up the typing, so Ctrl+Space has to ask. */
const LONGEST_TEXT = 100_000;

const NAME = /[\p{L}_][\p{L}\w]*/u;
/** The name of a model or of a scheme may have hyphens, which in an expression are minus signs. */
const CHOICE = /[\w/-]+/;

const solver = createDefaultSolver();
const schema = new Forms(solver);
const plugins = (['model', 'derivative', 'time', 'space', 'spaceTime'] as const).flatMap((kind) =>
  solver.plugins(kind),
);

function keysAt({ path, values }: Place, forms: readonly Form[], colon: string): Completion[] {
  const [root, parent] = [values[0], String(path.at(-1))];
  const own = parent === 'conditions' ? parametersIn(root) : BY_UNKNOWN.includes(parent) ? unknownsIn(root) : [];
  const written = new Set(['$schema', ...keysOf(values.at(-1))]);
  return [
    ...own.map((name): [string, Form] => [name, {}]),
    ...forms.flatMap((form) => Object.entries(form.properties ?? {})),
  ]
    .filter(([key]) => !written.has(key) && !key.includes(CURSOR))
    .map(([label, { description }]) => ({ label, apply: label + colon, info: description, type: 'property' }));
}

function choicesIn(forms: readonly Form[]): Completion[] {
  const words = forms.flatMap((form) => form.enum ?? (form.type === 'boolean' ? [true, false] : (form.const ?? [])));
  return words
    .map(String)
    .map((label) => ({ label, info: plugins.find(({ name }) => name === label)?.summary, type: 'enum' }));
}

function takesExpression({ path }: Place, forms: readonly Form[]): boolean {
  const isEquation = path[0] === 'equations' || path[0] === 'conditions';
  return isEquation || forms.some(({ type }) => Array.isArray(type) && type.includes('string'));
}

/**
 * A line may end in a name that is not defined yet, as `beta*S*I` does, and Enter must not turn that into `if`. So a
 * built-in word comes unasked only after its first two letters.
 */
function isMeant({ label, boost }: Completion, typed = ''): boolean {
  const isOwn = Boolean(boost);
  return label === typed || (label.startsWith(typed) && (isOwn || typed.length > 1));
}

/** Of two options with one label the first stays, as a user's name hides a built-in one. */
function distinct(options: readonly Completion[]): Completion[] {
  const seen = new Set<string>();
  return options.filter(({ label }) => !seen.has(label) && seen.add(label));
}

export function complete(context: CompletionContext): CompletionResult | null {
  const { state, pos, explicit } = context;
  if (state.doc.length > LONGEST_TEXT && !explicit) return null;
  const place = placeOf(state.doc.toString(), pos);
  if (!place) return null;
  const forms = schema.at(place);
  const choices = place.isKey ? [] : choicesIn(forms);
  const isExpression = !place.isKey && takesExpression(place, forms);
  const word = context.matchBefore(choices.length && !isExpression ? CHOICE : NAME);
  const from = word?.from ?? pos;
  // The e of 1e-3 is no name.
  if (/[\d.]/.test(state.sliceDoc(Math.max(0, from - 1), from))) return null;
  // After a dash, a word may start the first key of an entry as well as a value.
  const mayBeKey =
    place.isKey ||
    (typeof place.path.at(-1) === 'number' && /^\s*- +$/.test(state.sliceDoc(state.doc.lineAt(pos).from, from)));
  const hasColon = /^\w*\s*:/.test(state.sliceDoc(pos, state.doc.lineAt(pos).to));
  const options = distinct([
    ...(mayBeKey ? keysAt(place, forms, hasColon ? '' : ': ') : []),
    ...(isExpression
      ? [...namesAt(place), ...choices].filter((each) => explicit || isMeant(each, word?.text))
      : choices),
  ]);
  // The list stays shut over a value that is whole, so that Enter starts a new line there.
  const isWhole = !place.isKey && options.some(({ label }) => label === word?.text);
  const isWanted = explicit || (word ? !isWhole : !isExpression && choices.length > 0);
  return isWanted && options.length ? { from, options } : null;
}
