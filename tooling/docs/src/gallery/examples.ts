// The playground's examples, and the command that draws each.
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { root } from '../../../../apps/manual/src/places.js';

export interface Example {
  /** The name by which the playground opens it. */
  readonly name: string;
  readonly title: string;
  /** From the root of the repository. */
  readonly path: string;
  readonly text: string;
  /** The arguments of `fracsolve`, but for those of the figure's file and size. */
  readonly drawnBy: readonly string[];
}

/** A command and its options, for the examples that `solve` alone does not show best. */
const DRAWN_BY: Readonly<Record<string, string | undefined>> = {
  'route-to-chaos': 'sweep --vary alpha=0.86:0.93:0.0005 --peaks x --out route',
  battery: 'solve --show voltage,charge',
  'turing-spots': 'solve --show u',
  'phase-separation': 'solve --show c,energy',
  impedance: 'fit examples/data/impedance.csv --vary R0,R1,Q,n,W',
  rheometer: 'fit examples/data/rheometer.csv --vary G0,G1,tau,alpha',
};

export function readExamples(): Example[] {
  const read = (path: string): string => readFileSync(join(root, path), 'utf8').replaceAll('\r\n', '\n');
  const entries: { title: string; file: string; phase?: boolean }[] = JSON.parse(read('apps/playground/gallery.json'));
  return entries.map(({ title, file, phase }) => {
    const [name, path] = [posix.basename(file, '.yaml'), `examples/${file}`];
    const [command, ...options] = (DRAWN_BY[name] ?? (phase ? 'solve --phase' : 'solve')).split(' ');
    return { name, title, path, text: read(path), drawnBy: [command, path, ...options] };
  });
}
