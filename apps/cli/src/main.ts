import { reportError } from './common/errors.js';
import { processHost } from './host.js';
import { run } from './program.js';

export async function main(args: readonly string[]): Promise<void> {
  const host = processHost();
  // A plugin's timer or promise can fail outside the command's own work. Node would print a stack, and exit with 1.
  const fail = (error: unknown): never => process.exit(reportError(host, error));
  process.on('uncaughtException', fail).on('unhandledRejection', fail);
  process.exitCode = await run(args, host);
}
