/** Edits that turn one word into another, where a swap of neighbours counts as one. */
function editDistance(a: string, b: string): number {
  const rows = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      rows[i][j] = Math.min(
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        rows[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]),
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

/** The candidate that `word` is most likely a misspelling of, if any is close. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 100) return undefined;
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bestDistance) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Joins words as "a, b or c". */
export function listWords(words: readonly string[], conjunction: 'and' | 'or' = 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** The remedy for an unknown word: the likely spelling, or else all that would do. */
export function suggest(word: string, candidates: readonly string[]): string {
  const closest = closestWord(word, candidates);
  if (closest !== undefined) return `Did you mean ${closest}?`;
  return candidates.length ? `Use ${listWords(candidates)}.` : 'Remove it.';
}

/** A number for a message, to seven significant digits. */
export function formatNumber(value: number): string {
  const rounded = Number(value.toPrecision(7));
  const magnitude = Math.abs(rounded);
  return magnitude !== 0 && (magnitude < 1e-4 || magnitude >= 1e9) ? rounded.toExponential() : String(rounded);
}

/** A user's text for a message, on one line and of a bounded length. */
export function excerpt(text: string, length = 60): string {
  const line = text.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  return line.length > length ? `${line.slice(0, length)}…` : line;
}

/** A whole number with commas, as in 1,000,000. A fraction is rounded up. */
export function formatCount(value: number): string {
  return String(Math.ceil(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** A number in exponent form, as in 2.5e-7. */
export function exponentText(value: number, digits = 3): string {
  return value.toExponential(digits - 1).replace('e+', 'e');
}
