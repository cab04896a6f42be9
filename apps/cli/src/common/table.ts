import { exponentText } from '@fracsolve/core/internal';
import { plainText } from '@fracsolve/plot';

/** Columns of text, each aligned on the right, under a header and a rule. */
export function formatTable(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [header, ...rows].map((row) => row.map((cell) => plainText(cell, 40)));
  const widths = header.map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const lines = cells.map((row) => row.map((cell, column) => cell.padStart(widths[column])).join('  '));
  lines.splice(1, 0, widths.map((width) => '─'.repeat(width)).join('  '));
  return lines.map((line) => `${line.trimEnd()}\n`).join('');
}

/** Numbers in one notation, so that their decimal points line up, each with at least `digits` − 2 significant digits. */
export function columnTexts(values: readonly number[], digits: number): string[] {
  const sizes = values.map(Math.abs).filter((size) => size > 0 && size < Infinity);
  const [least, most] = sizes.length ? [Math.min(...sizes), Math.max(...sizes)] : [1, 1];
  const decimals = digits - 1 - Math.min(Math.floor(Math.log10(most)), Math.floor(Math.log10(least)) + 2);
  const fixed = least >= 1e-3 && most < 1e9 && most < 1e5 * least;
  return values.map((value) =>
    fixed ? value.toFixed(Math.max(0, decimals)) : value ? exponentText(value, digits) : String(value),
  );
}

export function durationText(seconds: number): string {
  if (seconds < 0.9995) return `${Number((1000 * seconds).toPrecision(seconds < 0.01 ? 2 : 3))} ms`;
  if (seconds < 120) return `${Number(seconds.toPrecision(3))} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}
