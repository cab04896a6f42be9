import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { run } from '../src/program.js';

/** The built program. */
export const BIN = fileURLToPath(new URL('../bin/fracsolve.js', import.meta.url));

/** Runs a command line in this process. */
export async function fracsolve(...args: string[]) {
  const written = { out: '', err: '' };
  const channel = (name) => ({
    write: (text) => (written[name] += text),
    isTerminal: false,
    columns: 80,
    colorDepth: 1,
  });
  const status = await run(args, { out: channel('out'), err: channel('err') });
  return { status, ...written };
}

/** A folder that lasts for one test. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'fracsolve-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = (name) => join(folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  function write(name, content) {
    writeFileSync(path(name), content);
    return path(name);
  }
  return { folder, path, read, write, json: (name) => JSON.parse(read(name)) };
}

/** y = t² */
export const SQUARE = `model: ode
parameters: { k: 1 }
equations:
  - D[0.5] y = k*(2*t^1.5/gamma(2.5) + t^2) - y
initial: { y: 0 }
time: [0, 2]
output: { times: [1, 2] }
`;

/** y = 1/(1 − t) */
export const BLOW_UP = `model: ode
equations: ['D[1] y = y^2']
initial: { y: 1 }
time: [0, 2]
output: { times: [0.5, 2] }
`;

/** u = e^(−π²t) sin(πx) */
export const HEAT = `model: time-fractional-diffusion
derivative: { type: caputo, order: 1 }
domain: { x: [0, 1] }
initial: sin(pi*x)
time: [0, 0.1]
exact: exp(-pi^2*t)*sin(pi*x)
`;

/** A stand-alone plugin: Euler's method, for order 1. */
export const EULER_PLUGIN = `{
  kind: 'time', contract: 1, name: 'plain-euler', summary: 'Euler steps.', family: 'fixed-step',
  options: { expected: '{}', matches: () => true, parse: () => ({}), json: () => ({}) },
  start({ initial, time: [start, end], rhs, size }) {
    const slope = new Float64Array(size);
    const h = (end - start) / 4;
    return { t: start, state: initial[0].slice(), step() {
      rhs(this.t, this.state, slope);
      slope.forEach((value, i) => (this.state[i] += h * value));
      this.t += h;
    } };
  },
}`;
