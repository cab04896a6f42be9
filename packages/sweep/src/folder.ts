import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, type ParameterValues, type Result } from 'fracsolve';
import { DRAFT_NAME, writeAtomically } from './atomic-write.js';
import { withFile } from './files.js';
import type { Measured } from './measures.js';

export interface CaseFailure {
  /** A `SolveFailure`, `refused` for values that the model does not take, or `crashed`. */
  readonly code: string;
  readonly message: string;
}

/**
 * The file of one case: a result as `solve` writes it or else a failure, with what it belongs to. Its `parameters` are
 * those of the case, and the values that conditions have fixed are under `found`.
 */
export type CaseRecord = { readonly format: 1; readonly fingerprint: string; readonly parameters: ParameterValues } & (
  | (Result & Measured & { readonly failure?: undefined; readonly found?: ParameterValues })
  | { readonly failure: CaseFailure }
);

/** What came of solving a case. */
export type CaseOutcome = (Result & Measured) | { readonly failure: CaseFailure };

const MANIFEST = 'sweep.json';
/** What is drawn from the cases, and goes when they do. */
const GATHERED = ['summary.csv', 'summary.json', 'overlay.svg', 'peaks.csv', 'diagram.svg'];

/** The folder of a sweep. Several processes may share it, as every file appears whole or not at all. */
export class SweepFolder {
  constructor(
    readonly path: string,
    readonly fingerprint: string,
  ) {}

  /** Makes the folder that of this problem. What another problem left in it is refused or, to `restart`, removed. */
  claim(restart: boolean, hasTables: boolean): void {
    const cases = join(this.path, 'cases');
    const manifest = this.read(MANIFEST);
    if (manifest?.fingerprint === this.fingerprint && fs.existsSync(cases)) return;
    withFile('write', this.path, () => fs.mkdirSync(cases, { recursive: true }));
    const records = this.list('cases').filter((file) => file.endsWith('.json'));
    const stale = records.filter((file) => (this.read(file)?.fingerprint ?? this.fingerprint) !== this.fingerprint);
    if (stale.length && !restart) {
      const fault = `the problem${hasTables ? ' or one of its tables' : ''} has changed since the cases in ${this.path} were solved.`;
      throw new InputError(`${fault} Use another folder, or --restart to replace them.`);
    }
    if (stale.length) this.remove([...stale, ...GATHERED]);
    this.write(MANIFEST, `${JSON.stringify({ format: 1, fingerprint: this.fingerprint })}\n`);
  }

  /** The record of a case. There is none where the file is missing, damaged, or of another problem. */
  readCase(file: string): CaseRecord | undefined {
    const record = this.read(file);
    return record?.fingerprint === this.fingerprint ? (record as CaseRecord) : undefined;
  }

  writeCase(file: string, parameters: ParameterValues, outcome: CaseOutcome): void {
    const { parameters: found, ...rest } = outcome as Partial<Result>;
    this.write(file, `${JSON.stringify({ format: 1, fingerprint: this.fingerprint, parameters, found, ...rest })}\n`);
  }

  write(file: string, content: string | Uint8Array, mode?: number): void {
    const target = join(this.path, file);
    withFile('write', target, () => fs.mkdirSync(dirname(target), { recursive: true }));
    writeAtomically(target, content, mode);
  }

  /** Removes what processes were writing when they were killed. */
  removeDrafts(): void {
    this.remove(this.list('cases').filter((file) => DRAFT_NAME.test(file.slice('cases/'.length))));
  }

  private list(folder: string): string[] {
    return withFile('read', this.path, () => fs.readdirSync(join(this.path, folder))).map(
      (name) => `${folder}/${name}`,
    );
  }

  private remove(files: readonly string[]): void {
    for (const file of files) withFile('write', this.path, () => fs.rmSync(join(this.path, file), { force: true }));
  }

  private read(file: string): { fingerprint?: string } | undefined {
    const path = join(this.path, file);
    return withFile('read', path, () => {
      try {
        return JSON.parse(fs.readFileSync(path, 'utf8'));
      } catch (error) {
        if (error instanceof SyntaxError || (error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
        throw error;
      }
    });
  }
}
