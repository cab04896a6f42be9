// Joins the parts of the page. The editor's text is the whole problem: sliders write into it, and links carry it.
import { holdAddress, notify, shareLink, updateAddress } from './page/address.js';
import { showFindings, showTable } from './page/analysis-report.js';
import { ComparisonPanel } from './page/comparison-panel.js';
import { DataPanel } from './page/data-panel.js';
import { byId, download, showText } from './page/dom.js';
import { Editor } from './page/editor.js';
import { EquationPanel } from './page/equation-panel.js';
import { listenForFiles } from './page/file-drop.js';
import { showFit } from './page/fit-report.js';
import { buildGallery, exampleFragment, examples, markExample, type Example } from './page/gallery.js';
import { PlotPanel } from './page/plot-panel.js';
import * as report from './page/report.js';
import { decodeLink, LINK_PREFIX, type Shared } from './page/share-link.js';
import { Sliders } from './page/sliders.js';
import { SolverClient } from './page/solver-client.js';
import { StudyPanel } from './page/study-panel.js';
import type { Fit, FitJob, Job, Outcome, SolvingReply } from './protocol.js';
import { inputNames } from './text/input-text.js';
import { mentions } from './text/table-names.js';

const TYPING_MILLISECONDS = 300;
/** More than any measurement warrants, and few enough to read. */
const FITTED_DIGITS = 6;

const editor = new Editor(byId('editor'), onTyping, solve);
const sliders = new Sliders(onParameter);
const comparison = new ComparisonPanel(onChange);
const study = new StudyPanel(onChange);
const data = new DataPanel({ onTable, onInput, onFit, inputNames: () => inputNames(editor.text) });
const equations = new EquationPanel();
const plot = new PlotPanel();
const solver = new SolverClient(onReply);

/** The job whose outcome the page waits for. There is none while the user types. */
let current: Job | undefined;
let wantsOutline = true;
let fileName = 'problem';
/** Ends the name of a download that is not of the solution. */
let fileSuffix = '';
let typingTimer: number | undefined;
/** The fit that is shown, with the job that made it. */
let fitted: { readonly fit: Fit; readonly job: FitJob } | undefined;

const shared = (): Shared => ({
  text: editor.text,
  comparison: comparison.value,
  phase: plot.showsPhase,
  choice: study.value,
});

function start(fit?: FitJob): void {
  clearTimeout(typingTimer);
  const { text } = editor;
  current = { text, tables: data.namedIn(text), fit, choice: study.value, comparison: comparison.value, wantsOutline };
  report.showState('solving');
  solver.solve(current);
}

function solve(): void {
  start();
}

function cancel(): void {
  clearTimeout(typingTimer);
  solver.cancel();
  if (current && solver.isRunning(current)) return;
  current = undefined;
  clearOutcome();
}

function onChange(): void {
  updateAddress(shared);
  solve();
}

function onTyping(): void {
  current = undefined;
  wantsOutline = true;
  report.showState('solving');
  updateAddress(shared);
  clearTimeout(typingTimer);
  typingTimer = window.setTimeout(solve, TYPING_MILLISECONDS);
}

function onParameter(name: string, value: number, inRange: boolean): void {
  if (!editor.setParameter(name, value)) return notify(`The slider cannot find ${name}. Change it in the text.`);
  wantsOutline ||= !inRange;
  onChange();
}

function onTable(name: string): void {
  // A fit ends with the table that it was made to.
  if (!mentions(editor.text, name) && current?.fit?.table.file !== name) return;
  wantsOutline = true;
  solve();
}

function onInput(name: string, keys: Readonly<Record<string, string | number>>): void {
  if (!editor.setInput(name, keys)) notify('Write a problem first, or choose one from the gallery.');
}

function onFit(job: FitJob): void {
  start({ ...job, wave: study.wave });
  // This brings the results into view, and the Tab key goes on from there.
  byId('solve').focus();
}

/** The fit starts again from the values that it found, so that the page goes on showing the data. */
function keepFit(): void {
  if (!fitted) return;
  const { fit, job } = fitted;
  const missed = fit.parameters.filter(
    ({ name, value }) => !editor.setParameter(name, Number(value.toPrecision(FITTED_DIGITS))),
  );
  updateAddress(shared);
  if (missed.length)
    notify(`The page cannot find ${missed.map(({ name }) => name).join(', ')}. Change the text by hand.`);
  wantsOutline = true;
  start(job);
}

function onProblemFile(text: string): void {
  open({ text });
  updateAddress(shared);
}

function showResults({ run, compared, analysis, fit, style }: Outcome): void {
  fitted = fit && current?.fit && { fit, job: current.fit };
  byId('fitted').hidden = !fitted;
  if (fit) plot.show(fit.figure && { figure: fit.figure, style });
  else plot.show(analysis ? { analysis, style } : run && { run, compared, style });
  fileSuffix = fit ? '-fit' : analysis ? `-${analysis.study}` : '';
  if (analysis?.study === 'response') study.showSource(analysis.result.from);
  showTable(analysis);
  if (fit) showFit(fit);
  else if (analysis) showFindings(analysis);
  else report.showFacts({ run, compared });
}

function showOutcome(outcome: Outcome): void {
  const inputFault = outcome.state === 'refused' ? outcome.fault : undefined;
  editor.underline(inputFault);
  report.showInputFault(inputFault, (location) => editor.goTo(location));
  report.showSolveFaults(outcome);
  if (current?.fit) data.revealOptions([outcome.fault?.message, ...(outcome.fit?.warnings ?? [])].join());
  // While the text has a fault, the last plot stays, faded.
  if (!inputFault) showResults(outcome);
  report.allowDownloads((outcome.run ?? outcome.analysis ?? outcome.fit) !== undefined);
  report.showState(outcome.state);
  if (outcome.run) report.showCheck(outcome.run.check);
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
    equations.show(reply.outline.equations);
    sliders.show(reply.outline);
    data.offer(reply.outline.parameters.map(({ name }) => name));
    comparison.offer(reply.outline.schemes);
    study.offer(reply.outline.offer);
    editor.underline();
    showText(byId('input-fault'));
  } else if (reply.type === 'progress') report.showProgress(reply.progress);
  else if (reply.type === 'fitting') report.showFitProgress(reply.solves, reply.sumOfSquares);
  else if (reply.type === 'stopped') report.showStopped();
  else showOutcome(reply.outcome);
}

function open(problem: Shared, example?: Example): void {
  holdAddress();
  notify();
  markExample(example);
  fileName = example?.name ?? 'problem';
  editor.replaceText(problem.text);
  comparison.value = problem.comparison;
  study.reset(problem.choice);
  sliders.show({ parameters: [], leftOut: 0 });
  equations.show();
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
  holdAddress();
  try {
    if (!hash.startsWith(LINK_PREFIX)) throw new Error('This link names no problem. Choose one from the gallery.');
    open(await decodeLink(hash));
  } catch (error) {
    if (!editor.text) open(examples[0], examples[0]);
    notify((error as Error).message);
  }
}

buildGallery((example) => {
  history.pushState(null, '', exampleFragment(example));
  open(example, example);
});
byId('solve').addEventListener('click', solve);
byId('cancel').addEventListener('click', cancel);
byId('share').addEventListener('click', () => {
  const names = [...data.namedIn(editor.text).map(({ name }) => name), fitted?.job.table.file];
  void shareLink(shared(), [...new Set(names.flatMap((name) => name ?? []))]);
});
byId('keep-fit').addEventListener('click', keepFit);
byId('close-fit').addEventListener('click', () => {
  byId('solve').focus();
  solve();
});
listenForFiles(onProblemFile, (file) => data.add(file));
byId('save-csv').addEventListener('click', () => solver.requestCsv());
byId('save-svg').addEventListener('click', () => {
  if (plot.svg) download(new Blob([plot.svg], { type: 'image/svg+xml' }), `${fileName}${fileSuffix}.svg`);
});
byId('save-yaml').addEventListener('click', () => download(new Blob([editor.text]), `${fileName}.yaml`));
addEventListener('hashchange', openAddress);
void openAddress();
