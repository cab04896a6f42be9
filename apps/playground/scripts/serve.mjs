// Serves the built site, the playground with the manual beside it, until it is interrupted.
// With --manual it prints the manual's address in place of the playground's.
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { serveFolder } from './server.mjs';

const PAGE = process.argv.includes('--manual')
  ? { script: 'docs', name: 'manual', path: 'manual/' }
  : { script: 'playground', name: 'playground', path: '' };
const USAGE = `Usage: npm run ${PAGE.script} [-- --port NUMBER]`;
const OPTIONS = { port: { type: 'string' }, manual: { type: 'boolean' }, help: { type: 'boolean', short: 'h' } };
const DEFAULT_PORT = 4173;
const dist = fileURLToPath(new URL('../../manual/dist', import.meta.url));

function start(port) {
  if (port === undefined) return serveFolder(dist, DEFAULT_PORT).catch(() => serveFolder(dist, 0));
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw new Error('The port must be a whole number up to 65535.');
  return serveFolder(dist, Number(port));
}

try {
  const { values } = parseArgs({ options: OPTIONS });
  if (values.help) console.log(USAGE);
  else console.log(`The ${PAGE.name} is at ${(await start(values.port)).address}${PAGE.path} (Ctrl+C stops it)`);
} catch (error) {
  console.error(error.code === 'EADDRINUSE' ? `Port ${error.port} is in use. Name another.` : error.message);
  console.error(USAGE);
  process.exitCode = 2;
}
