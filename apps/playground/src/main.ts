// Joins the parts of the page. The editor's text is the whole problem: sliders write into it, and links carry it.
import { showFindings, showTable } from './page/analysis-report.js';
import { ComparisonPanel } from './page/comparison-panel.js';
import { byId, download, showText } from './page/dom.js';
import { Editor } from './page/editor.js';
import { buildGallery, exampleFragment, examples, markExample, type Example } from './page/gallery.js';
import { PlotPanel } from './page/plot-panel.js';
import * as report from './page/report.js';
import { decodeLink, encodeLink, LINK_PREFIX, type Shared } from './page/share-link.js';
import { Sliders } from './page/sliders.js';
import { SolverClient } from './page/solver-client.js';
import { StudyPanel } from './page/study-panel.js';
import type { Job, Outcome, SolvingReply } from './protocol.js';

const TYPING_MILLISECONDS = 300;
const ADDRESS_MILLISECONDS = 600;

const editor = new Editor(byId('editor'), onTyping, solve);
const sliders = new Sliders(onParameter);
const comparison = new ComparisonPanel(onChange);
const study = new StudyPanel(onChange);
const plot = new PlotPanel();
const solver = new SolverClient(onReply);

/** The job whose outcome the page waits for. There is none while the user types. */
let current: Job | undefined;
let wantsOutline = true;
let fileName = 'problem';
/** Ends the name of a download that is not of the solution. */
let fileSuffix = '';
let typingTimer: number | undefined;
let addressTimer: number | undefined;

const shared = (): Shared => ({
  text: editor.text,
  comparison: comparison.value,
  phase: plot.showsPhase,
  choice: study.value,
});

function notify(message?: string): void {
  showText(byId('notice'), message);
  byId('link').hidden = true;
}

function solve(): void {
  clearTimeout(typingTimer);
  current = { text: editor.text, choice: study.value, comparison: comparison.value, wantsOutline };
  report.showState('solving');
  solver.solve(current);
}

function cancel(): void {
  clearTimeout(typingTimer);
  solver.cancel();
  if (current && solver.isRunning(current)) return;
  current = undefined;
  clearOutcome();
}

/** Keeps the problem in the address, so that a reload loses nothing. */
function updateAddress(): void {
  notify();
  clearTimeout(addressTimer);
  const timer = window.setTimeout(async () => {
    const fragment = await encodeLink(shared()).catch(() => '#');
    if (timer === addressTimer) history.replaceState(null, '', fragment);
  }, ADDRESS_MILLISECONDS);
  addressTimer = timer;
}

function onChange(): void {
  updateAddress();
  solve();
}

function onTyping(): void {
  current = undefined;
  wantsOutline = true;
  report.showState('solving');
  updateAddress();
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(solve, TYPING_MILLISECONDS);
}

function onParameter(name: string, value: number, inRange: boolean): void {
  if (!editor.setParameter(name, value)) return notify(`The slider cannot find ${name}. Change it in the text.`);
  wantsOutline ||= !inRange;
  onChange();
}

function showResults({ run, compared, analysis, style }: Outcome): void {
  plot.show(analysis ? { analysis, style } : run && { run, compared, style });
  fileSuffix = analysis ? `-${analysis.study}` : '';
  if (analysis?.study === 'response') study.showSource(analysis.result.from);
  showTable(analysis);
  if (analysis) showFindings(analysis);
  else report.showFacts({ run, compared });
}

function showOutcome(outcome: Outcome): void {
  const inputFault = outcome.state === 'refused' ? outcome.fault : undefined;
  editor.underline(inputFault);
  report.showInputFault(inputFault, (location) => editor.goTo(location));
  report.showSolveFaults(outcome);
  // While the text has a fault, the last plot stays, faded.
  if (!inputFault) showResults(outcome);
  report.allowDownloads((outcome.run ?? outcome.analysis) !== undefined);
  report.showState(outcome.state);
}

function clearOutcome(): void {
  showOutcome({ state: 'cancelled' });
}

function onReply(reply: SolvingReply, job?: Job): void {
  if (reply.type === 'csv') {
    if (reply.file instanceof Blob) download(reply.file, `${fileName}${fileSuffix}.csv`);
    else notify(reply.file.message);
  } else if (!job || job !== current) {
    // A slider has moved on since. Showing this solve keeps the plot moving with it.
    const sliding = current !== undefined && !wantsOutline;
    if (sliding && reply.type === 'outcome' && reply.outcome.state === 'solved') showResults(reply.outcome);
  } else if (reply.type === 'outline') {
    wantsOutline = false;
    sliders.show(reply.outline);
    comparison.offer(reply.outline.schemes);
    study.offer(reply.outline.offer);
    editor.underline();
    showText(byId('input-fault'));
  } else if (reply.type === 'progress') report.showProgress(reply.progress);
  else if (reply.type === 'stopped') report.showStopped();
  else showOutcome(reply.outcome);
}

function open(problem: Shared, example?: Example): void {
  clearTimeout(addressTimer);
  addressTimer = undefined;
  notify();
  markExample(example);
  fileName = example?.name ?? 'problem';
  editor.replaceText(problem.text);
  comparison.value = problem.comparison;
  study.reset(problem.choice);
  sliders.show({ parameters: [], leftOut: 0 });
  plot.reset(problem.phase ?? false);
  clearOutcome();
  wantsOutline = true;
  solve();
}

/** Opens what the address names. A link that is broken leaves what is on the page. */
async function openAddress(): Promise<void> {
  const { hash } = location;
  const example = hash ? examples.find((each) => exampleFragment(each) === hash) : examples[0];
  if (example) return open(example, example);
  clearTimeout(addressTimer);
  try {
    if (!hash.startsWith(LINK_PREFIX)) throw new Error('This link names no problem. Choose one from the gallery.');
    open(await decodeLink(hash));
  } catch (error) {
    if (!editor.text) open(examples[0], examples[0]);
    notify((error as Error).message);
  }
}

async function share(): Promise<void> {
  const link = byId<HTMLInputElement>('link');
  try {
    link.value = new URL(await encodeLink(shared()), location.href).href;
  } catch (error) {
    return notify((error as Error).message);
  }
  try {
    await navigator.clipboard.writeText(link.value);
    notify('The link is copied. It holds the whole problem.');
  } catch {
    notify('Copy this link. It holds the whole problem.');
  }
  link.hidden = false;
  link.focus();
  link.select();
}

buildGallery((example) => {
  history.pushState(null, '', exampleFragment(example));
  open(example, example);
});
byId('solve').addEventListener('click', solve);
byId('cancel').addEventListener('click', cancel);
byId('share').addEventListener('click', share);
byId('save-csv').addEventListener('click', () => solver.requestCsv());
byId('save-svg').addEventListener('click', () => {
  if (plot.svg) download(new Blob([plot.svg], { type: 'image/svg+xml' }), `${fileName}${fileSuffix}.svg`);
});
byId('save-yaml').addEventListener('click', () => download(new Blob([editor.text]), `${fileName}.yaml`));
addEventListener('hashchange', openAddress);
void openAddress();
