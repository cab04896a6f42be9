// What makes the command give each message that a page quotes in a block `message`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FRACSOLVE, runProgram } from '../src/programs.js';
import { emptyFolder } from './scratch.js';

const FILES = {
  'run.csv': 't,y\n0,"1,234"\n1,"2,345"\n',
  'oscillator.yaml': 'model: ode\nequations:\n  - D[1.5] y = -y\ntime: [0, 1]\ninitial: { y: 1 }\n',
  'large.yaml': `
model: time-fractional-diffusion
derivative: { order: 0.5 }
diffusion: 1
domain: { x: [0, 1], y: [0, 1] }
initial: x*y
time: [0, 1]`,
};

const COMMANDS = [
  ['derive', 'run.csv', '--order', '0.5'],
  ['solve', 'oscillator.yaml'],
  ['solve', 'large.yaml', '--set', 'solver.space={ scheme: ldg, cells: 600, degree: 2 }'],
];

let messages: string | undefined;

/** A page breaks its lines where it likes. */
export const inOneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

export function provokedMessages(): string {
  if (messages !== undefined) return messages;
  const folder = emptyFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const printed = COMMANDS.map((command) => runProgram([...FRACSOLVE, ...command], folder).printed);
  return (messages = printed.map(inOneLine).join('\n'));
}
