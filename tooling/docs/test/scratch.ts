import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** An empty folder that goes when the tests of the file end. Its name has a space, as a reader's may. */
export function emptyFolder(): string {
  folders.push(mkdtempSync(join(tmpdir(), 'fracsolve docs-')));
  return folders.at(-1)!;
}
