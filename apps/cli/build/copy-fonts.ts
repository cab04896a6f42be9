import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { FONT_FILES } from '../src/print/font-files.js';

/** Copies the fonts to `folder`, each with its licence. Their packages hold many more, which no user need install. */
export function copyFonts(folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const [role, { package: name, file, licence }] of Object.entries(FONT_FILES)) {
    copyFileSync(join('node_modules', name, file), join(folder, `${role}.ttf`));
    copyFileSync(join('node_modules', name, licence), join(folder, `${role}.licence.txt`));
  }
}
