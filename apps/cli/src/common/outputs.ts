import { csvLines, renderTerminal, type Figure, type ResultData } from '@fracsolve/plot';
import { writeInChunks } from '@fracsolve/sweep/internal';
import { Option, type Command } from 'commander';
import { formatNumber } from '@fracsolve/core/internal';
import type { Host } from '../host.js';
import { tell, warn } from './errors.js';
import { FIGURE_EXTENSIONS, figureFile } from './figure-file.js';
import {
  addStyleOptions,
  applyStyle,
  blameFlag,
  checkStyleFlags,
  type OwnStyle,
  type StyleFlags,
} from './figure-style.js';
import { checkOutputPath, extensionOf, partialPath } from './files.js';
import { collect } from './options.js';
import { saveFile } from './save.js';

export interface OutputFlags extends StyleFlags {
  readonly out?: readonly string[];
  readonly plot?: readonly string[];
  readonly format?: 'csv' | 'json';
  readonly quiet?: boolean;
}

/** What a command has to show. Each part is computed only if it is asked for. */
export interface Report extends OwnStyle {
  csv(): Iterable<string>;
  json(): Iterable<string>;
  /** A compact figure is for the terminal. There may be nothing to draw. */
  figure(compact: boolean): Figure | undefined;
  table(): string;
  /** Lines that are printed even when the data go to a file. */
  readonly findings?: readonly string[];
  /** An incomplete report never replaces a file. */
  readonly incomplete?: boolean;
}

export function addOutputOptions(command: Command): Command {
  command
    .option('-o, --out <file>', 'write the numbers to a .csv or .json file', collect)
    .option('-p, --plot <file>', 'draw to an .svg, .png, .pdf or .html file', collect)
    .addOption(new Option('-f, --format <format>', 'print the numbers, and no chart or table').choices(['csv', 'json']))
    .option('-q, --quiet', 'print no progress and no statistics');
  return addStyleOptions(command);
}

/** Call this before the work starts. `inputs` are the files that the command reads. */
export function checkOutputs(flags: OutputFlags, inputs: readonly string[] = []): void {
  const { out = [], plot = [] } = flags;
  checkStyleFlags(flags);
  for (const path of out) checkOutputPath(path, ['.csv', '.json'], inputs);
  for (const path of plot) checkOutputPath(path, FIGURE_EXTENSIONS, inputs);
}

/** Writes the files that the flags name, and prints what they leave for standard output. */
export async function deliver(host: Host, report: Report, flags: OutputFlags): Promise<void> {
  const { out = [], plot = [], format, quiet } = flags;
  async function save(path: string, pieces: Iterable<string> | Uint8Array): Promise<void> {
    const target = report.incomplete ? partialPath(path) : path;
    await saveFile(target, pieces);
    if (report.incomplete)
      tell(host, `Wrote the incomplete result to ${target}${target === path ? '' : `, and left ${path} as it was`}.`);
    else if (!quiet) tell(host, `Wrote ${target}.`);
  }
  function styled(compact: boolean): Figure | undefined {
    const figure = report.figure(compact);
    return figure && applyStyle(figure, flags, report);
  }
  for (const path of out) await save(path, extensionOf(path) === '.csv' ? report.csv() : report.json());
  const figure = plot.length ? styled(false) : undefined;
  for (const path of plot) {
    if (!figure) {
      tell(host, `There is nothing to draw, so ${path} was not written.`);
      continue;
    }
    const { content, warnings } = await figureFile(figure, path).catch((error: unknown) => {
      throw blameFlag(flags, error);
    });
    warn(host, warnings);
    await save(path, content);
  }
  if (format) return writeInChunks(report[format](), host.out.write);
  const compact = out.length || plot.length ? undefined : styled(true);
  const blocks = [
    compact && renderTerminal(compact, { width: Math.min(host.out.columns, 120), colorDepth: host.out.colorDepth }),
    out.length ? '' : report.table(),
    report.findings?.map((line) => `${line}\n`).join(''),
  ];
  host.out.write(blocks.filter(Boolean).join('\n'));
}

/** A result as CSV. An incomplete one says so in a last line, which is a comment. */
export function* resultCsv(result: ResultData & { readonly complete?: boolean }): Iterable<string> {
  yield* csvLines(result);
  if (result.complete === false)
    yield `# incomplete: the solve ended at t = ${formatNumber(result.t[result.t.length - 1])}\n`;
}

const NUMBERS_IN_A_PIECE = 4096;

function* jsonValue(value: unknown): Iterable<string> {
  if (typeof value !== 'object' || value === null) {
    yield JSON.stringify(value) ?? 'null';
  } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as unknown[];
    const stride = typeof list[0] === 'number' ? NUMBERS_IN_A_PIECE : 1;
    yield '[';
    for (let i = 0; i < list.length; i += stride) {
      if (i > 0) yield ',';
      yield* stride === 1 ? jsonValue(list[i]) : [JSON.stringify(Array.from(list.slice(i, i + stride))).slice(1, -1)];
    }
    yield ']';
  } else {
    const entries = Object.entries(value).filter(([, member]) => member !== undefined);
    yield '{';
    for (const [index, [key, member]] of entries.entries()) {
      yield `${index ? ',' : ''}${JSON.stringify(key)}:`;
      yield* jsonValue(member);
    }
    yield '}';
  }
}

/** JSON in pieces, so that no string grows with the data. Typed arrays become lists. */
export function* jsonPieces(data: object): Iterable<string> {
  yield* jsonValue(data);
  yield '\n';
}
