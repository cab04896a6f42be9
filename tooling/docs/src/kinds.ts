// The one rule of examples: every block is of a kind that a test runs, or says why it is not run.
import type { Block } from './pages.js';

/** By the language of a block, what the tests do with it. tooling/docs/README.md explains each. */
const KINDS = {
  yaml: 'problem',
  ts: 'program',
  js: 'program',
  python: 'script',
  matlab: 'script',
  sh: 'commands',
  output: 'output',
  message: 'message',
  math: 'formula',
  text: 'drawing',
} as const;

export type Kind = (typeof KINDS)[keyof typeof KINDS] | 'file' | 'excused';

/** Examples that would escape the tests in a `text` block: a command, a message, a key of a problem, or a program. */
const EXAMPLE = /^(\$ )?(npm|npx|node|fracsolve) |^[\w.]+(:\d+:\d+)?: |^(import|const) /m;

/** The kind of one of these blocks. It throws for a block that no test would run. */
export function kindOf(block: Block, blocks: readonly Block[]): Kind {
  const { language, code, line, file, excuse } = block;
  function refuse(fault: string): never {
    throw new Error(`No test runs the block at line ${line}: ${fault}. See tooling/docs/README.md.`);
  }
  if (excuse) return 'excused';
  if (file) {
    // Python and MATLAB name a file without its ending.
    const name = file.replace(/\.(py|m)$/, '');
    return blocks.some((later) => later.line > line && later.code.includes(name))
      ? 'file'
      : refuse(`nothing uses ${file}`);
  }
  if (!Object.hasOwn(KINDS, language)) refuse(`its language "${language}" is none of ${Object.keys(KINDS).join(', ')}`);
  const kind = KINDS[language as keyof typeof KINDS];
  if (kind === 'problem' && !/^model:/m.test(code)) refuse('it is only a part of a problem');
  if (kind === 'drawing' && EXAMPLE.test(code)) refuse('it is marked as text, but looks like an example');
  if (kind === 'output') {
    const before = blocks[blocks.indexOf(block) - 1];
    if (!before || !['commands', 'script'].includes(kindOf(before, blocks))) refuse('no command comes before it');
  }
  return kind;
}
