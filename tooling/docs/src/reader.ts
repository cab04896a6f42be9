// Does what a reader of a page does: saves its files, types its commands, and compares what they print.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'shell-quote';
import { root } from '../../../apps/manual/src/places.js';
import { linkWorkspace } from './folder.js';
import { interpreterOf } from './interpreters.js';
import { kindOf } from './kinds.js';
import { showsOutput } from './output.js';
import type { Block, Page } from './pages.js';
import { FRACSOLVE, runProgram, type Outcome } from './programs.js';

export interface ReaderOptions {
  /** Does the work of a line `npm install …`. With `typed`, the line itself is run. */
  readonly install?: ((folder: string) => void) | 'typed';
  /** Starts the command through npx, as the page has it. Without that, it starts several times as fast. */
  readonly throughNpx?: boolean;
}

/** How the pages write the address of a clone. */
const CLONE = 'file:///path/to/fracsolve';
const DONE: Outcome = { failed: false, printed: '' };

/** The words of a line. Pipes and the like differ between shells, so a page may not use them. */
function wordsOf(line: string): string[] {
  return parse(line, (name) => assert.fail(`$${name} differs between shells: ${line}`)).flatMap((word) => {
    if (typeof word === 'string') return word;
    if ('comment' in word) return [];
    return word.op === 'glob' ? word.pattern : assert.fail(`${word.op} differs between shells: ${line}`);
  });
}

export class Reader {
  constructor(
    private readonly page: Page,
    private readonly folder: string,
    private readonly options: ReaderOptions = {},
  ) {}

  /** Saves a file, or runs a block of commands or a script and compares the output after it. It passes over other blocks. */
  follow(block: Block): void {
    const { path, blocks } = this.page;
    const kind = kindOf(block, blocks);
    if (kind === 'file' && block.file) writeFileSync(join(this.folder, block.file), block.code);
    if (kind !== 'commands' && kind !== 'script') return;

    const { failed, printed } = kind === 'script' ? this.runScript(block) : this.runLines(block);
    const next = blocks[blocks.indexOf(block) + 1];
    const shown = next?.language === 'output' ? next.code : undefined;
    const report = `${path}:${block.line} printed:\n${printed}`;
    // Commands fail where the page shows their error, and nowhere else.
    assert.equal(failed, kind === 'commands' && /^error: /m.test(shown ?? ''), report);
    if (shown !== undefined) assert.ok(showsOutput(shown, printed), `${report}\nThe page shows:\n${shown}`);
  }

  followAll(): void {
    for (const block of this.page.blocks) this.follow(block);
  }

  private runScript({ language, code }: Block): Outcome {
    return runProgram([...(interpreterOf(language) ?? assert.fail(`Nothing runs ${language}.`)), code], this.folder);
  }

  private runLines({ code }: Block): Outcome {
    let printed = '';
    for (const line of code.replaceAll('\\\n', '').split('\n')) {
      const outcome = this.runLine(line);
      printed += outcome.printed;
      if (outcome.failed) return { failed: true, printed };
    }
    return { failed: false, printed };
  }

  private runLine(line: string): Outcome {
    const { install = linkWorkspace, throughNpx } = this.options;
    const words = wordsOf(line);
    const run = (command: readonly string[]): Outcome => runProgram(command, this.folder);
    const start = /^(fracsolve|npx fracsolve|npm start --) /.exec(line)?.[1];
    if (start) return run(throughNpx ? words : [...FRACSOLVE, ...words.slice(start.split(' ').length)]);
    if (/^(node|npm init) /.test(line)) return run(words);

    if (/^npm install \S*\/path\/to\/fracsolve/.test(line)) {
      if (install === 'typed')
        return run(words.map((word) => word.replace(CLONE, pathToFileURL(join(root, '.')).href)));
      install(this.folder);
    } else if (/^npm (run|test)\b/.test(line)) {
      // A script of the checkout serves a page without end, or is these very tests. It has to exist.
      const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
      assert.ok((words[1] === 'run' ? words[2] : words[1]) in scripts, `There is no such script: ${line}`);
    } else if (words[0]?.endsWith('/slurm/submit.sh')) {
      // It needs a cluster, on which tooling/scripts/slurm-check.sh runs it.
      assert.ok(existsSync(join(this.folder, words[0])), `No command has written ${words[0]}.`);
    } else assert.equal(words.length, 0, `No test runs this command: ${line}. See tooling/docs/README.md.`);
    return DONE;
  }
}
