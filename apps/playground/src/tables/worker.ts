// Reads one table, apart from the page and from the solver, which may be busy.
import type { TableJob } from '../protocol.js';
import { readDropped } from './read.js';

addEventListener('message', async ({ data }: MessageEvent<TableJob>) => postMessage(await readDropped(data)));
