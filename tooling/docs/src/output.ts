const tidy = (text: string): string => text.replace(/[ \r]+$/gm, '').trimEnd() + '\n';
const literal = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Whether a page shows what was printed. A line `…` stands for any lines, and `…` within a line for any part of it. */
export function showsOutput(shown: string, printed: string): boolean {
  const lines = tidy(shown).split('\n').slice(0, -1);
  const patterns = lines.map((line) => (line === '…' ? '(.*\n)*' : `${line.split('…').map(literal).join('.*')}\n`));
  return new RegExp(`^${patterns.join('')}$`).test(tidy(printed));
}
