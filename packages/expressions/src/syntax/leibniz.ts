/** `dy/dt`, unless a power follows. */
const QUOTIENT = /(?<![\p{L}\w])d(\p{L}[\p{L}\w]*)\s*\/\s*dt(?![\p{L}\w]|\s*\^)/gu;

/** A place where `dt` is an unknown: under a derivative, or alone on the left. */
const UNKNOWN_DT = /(\]\s*\(?\s*|^\s*)dt(?![\p{L}\w])|(?<![\p{L}\w])dt'/u;

/** Whether these equations have an unknown named `dt`, so that `dy/dt` is a plain quotient. */
export function hasUnknownDt(texts: readonly string[]): boolean {
  return texts.some((text) => UNKNOWN_DT.test(text));
}

/** Writes `dy/dt` as `y'`. Spaces keep the length, so that messages still point at the right column. */
export function withPrimes(text: string, isName: (word: string) => boolean): string {
  return text.replace(QUOTIENT, (quotient, name: string) =>
    isName(`d${name}`) ? quotient : `${name}'`.padEnd(quotient.length),
  );
}
