import { writeAtomically } from '@fracsolve/sweep/internal';

/** Writes a file of the command's output, whole or not at all. */
export async function saveFile(path: string, content: string | Iterable<string> | Uint8Array): Promise<void> {
  writeAtomically(path, content);
}
