// How names are printed: alpha as α, k1 as k₁, and a word in italics.
import { Names, spelledOut } from '@fracsolve/expressions/internal';

/** The letters that TeX has under their own names. The others look like Latin ones. */
const GREEK = new Set(
  `alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega
   Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega`.split(/\s+/),
);

/** Any text as plain letters. What could mean something to TeX is dropped. */
export function plainLetters(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N}_ -]/gu, '').replaceAll('_', '\\_');
}

const word = (name: string): string => `\\textit{${plainLetters(name)}}`;

function letter(name: string): string | undefined {
  const spelled = spelledOut(name);
  return GREEK.has(spelled) ? `\\${spelled}` : /^[A-Za-zΓΔΘΛΞΠΣΥΦΨΩ]$/.test(spelled) ? spelled : undefined;
}

/** A subscript follows an underscore, is the digits at the end, or is a capital after a Greek name, as in alphaX. */
function splitName(name: string): [stem: string, subscript?: string] {
  const parts = /^([^_]+)_(.+)$/.exec(name) ?? /^(.*[^\d_])(\d+)$/.exec(name.normalize('NFKC'));
  if (parts) return [parts[1], parts[2]];
  const [stem, last] = [name.slice(0, -1), name.slice(-1)];
  return GREEK.has(stem) && /[A-Z]/.test(last) ? [stem, last] : [name];
}

export function symbolOf(name: string): string {
  const [stem, subscript] = splitName(name);
  const lowered = subscript?.split('_').map((part) => letter(part) ?? `\\text{${plainLetters(part)}}`);
  return (letter(stem) ?? word(stem)) + (lowered ? `_{${lowered.join(',')}}` : '');
}

/** The names that a problem defines. Two that would look alike, as k1 and k_1 do, are printed as they are written. */
export class Symbols {
  readonly names: Names;
  private readonly uses = new Map<string, number>();

  /** `reserved` are the letters that the model itself prints. */
  constructor(names: readonly string[], reserved: readonly string[] = []) {
    this.names = new Names([...new Set(names)]);
    for (const tex of [...this.names.all.map(symbolOf), ...reserved]) this.uses.set(tex, (this.uses.get(tex) ?? 0) + 1);
  }

  of(written: string): string {
    const name = this.names.find(written) ?? written;
    const tex = symbolOf(name);
    return (this.uses.get(tex) ?? 0) > 1 ? `\\texttt{${plainLetters(name)}}` : tex;
  }

  /** A letter that the problem does not use: the first of these that is free, or else the first with a hat. */
  spare(...choices: string[]): string {
    return choices.find((tex) => !this.uses.has(tex)) ?? `\\hat{${choices[0]}}`;
  }
}
