import assert from 'node:assert/strict';
import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../../../apps/manual/src/places.js';
import { copyExamples, inScratchFolder } from '../folder.js';
import { FRACSOLVE, runProgram } from '../programs.js';
import type { Example } from './examples.js';

export const PICTURES = 'docs/images/gallery';

/** The heading stands on the page, and the width is that of the manual's column. */
const STYLE = ['--title', '', '--width', '720'];

export const pictureOf = ({ name }: Example): string => `${name}.svg`;

/** Draws each example with the built command. The old pictures stay unless all are drawn with no warning. */
export function drawPictures(examples: readonly Example[]): void {
  inScratchFolder((folder) => {
    copyExamples(folder);
    mkdirSync(join(folder, 'pictures'));
    for (const example of examples) {
      const plot = ['--plot', `pictures/${pictureOf(example)}`];
      const { failed, printed } = runProgram([...FRACSOLVE, ...example.drawnBy, ...STYLE, ...plot], folder);
      assert.ok(!failed && !/^warning: /m.test(printed), `${example.path}:\n${printed}`);
    }
    rmSync(join(root, PICTURES), { recursive: true, force: true });
    cpSync(join(folder, 'pictures'), join(root, PICTURES), { recursive: true });
  });
}
