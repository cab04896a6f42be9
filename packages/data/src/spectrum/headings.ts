// What the heading of a column of a spectrum says, in the spellings of potentiostats, rheometers and network analysers.
import { isFrequencyUnit, type Heading } from '../table/headings.js';

/** A real number that is read off a complex one. `tanDelta` is the imaginary part over the real one. */
export type Part = 're' | 'im' | 'modulus' | 'phase' | 'tanDelta';

export interface PartHeading {
  readonly part: Part;
  /** The complex quantity, such as Z or G. It is empty where the heading names none, as "Phase" does. */
  readonly symbol: string;
  /** −1 where the column holds the opposite of the part. */
  readonly sign: number;
  readonly unit?: string;
}

export interface FrequencyHeading {
  readonly isAngular: boolean;
  readonly unit?: string;
}

const SYMBOL = String.raw`(z|y|g|e|h|j|d|m|c|eps(?:ilon)?|ε|eta|η|chi|χ|impedance|admittance)`;
const SYMBOLS: Readonly<Record<string, string>> = {
  impedance: 'Z',
  admittance: 'Y',
  eta: 'η',
  chi: 'χ',
  eps: 'ε',
  epsilon: 'ε',
};

/** Compliances, permittivities and viscosities are written X′ − iX″, so that their loss is positive too. */
const LOSS_IS_NEGATIVE = /^[JDεηχ]$/;

/** Names in words, each with the symbol that it stands for. */
const NOUNS: readonly (readonly [RegExp, string])[] = [
  [/compliance/, 'J'],
  [/viscosity/, 'η'],
  [/permittivity/, 'ε'],
];

/** A word for a part, alone or with a symbol on either side: "Re", "Re(Z)", "Zreal". */
const withSymbol = (words: string): string => `(?:${words})(?:${SYMBOL})?|${SYMBOL}(?:${words})`;

/** A part of a material's modulus or compliance: "Shear loss modulus", "Shear modulus (viscous component)". */
const inWords = (kinds: string): string =>
  `(?:shear|tensile)?(?:(?:${kinds})(?:shear)?(?:modul(?:us)?|compliance)|modulus(?:${kinds})component)`;

/** Each is matched against a heading in lower case, with its spaces and brackets taken out. */
const SPELLINGS: readonly (readonly [Part, string])[] = [
  ['tanDelta', String.raw`tan(?:delta|δ|d)|(?:loss|damping)(?:factor|tangent)(?:tan(?:delta|δ|d))?|verlustfaktor`],
  [
    'im',
    `${withSymbol('im|imag|imaginary(?:part)?')}|${SYMBOL}''|(z)[2i]|([ge])pp|reactance|${inWords('loss|viscous|verlust')}(?:${SYMBOL}'')?`,
  ],
  [
    're',
    `${withSymbol('re|real(?:part)?')}|${SYMBOL}'|(z)[1r]|([ge])p|resistance|${inWords('storage|elastic|speicher')}(?:${SYMBOL}')?`,
  ],
  [
    'phase',
    `${withSymbol('phase(?:shift)?(?:angle)?|phz|phi|φ|theta|θ|arg|angle')}|(?:phase(?:shift)?(?:angle)?)?(?:delta|δ)`,
  ],
  [
    'modulus',
    String.raw`${withSymbol('mod|modulus|mag|magnitude|abs|amplitude|gain')}|\|${SYMBOL}\*?\||${SYMBOL}\*|(z|impedance)|complex(?:shear)?(?:modulus|viscosity|compliance)(?:\|?${SYMBOL}\*\|?)?`,
  ],
];

const FREQUENCY =
  /^(?:(angular|ang|radian|circular|kreis)?(?:f|freq|frequen(?:cy|cies|z|cia|za|ce|tie))(ω|omega|w|f)?|(ω|omega|w))$/;

/** What a table's reader took for the unit in "Re(Z)" or "tan(delta)". S is the siemens. */
const IS_SYMBOL = /^(?:[ZYGEHJzyδεηχ]\*?|[dD]elta)$/;

/** A unit at the end: in brackets, after a slash or a comma, or a known one after a space or an underscore. */
const UNIT_AT_END = [
  /^(.+?) ?[([{]([^()[\]{}]*)[)\]}]$/,
  /^(.+?) ?[/,] ?(.+)$/,
  /^(.+?)(?:[ _]in)?[ _]([µμumkg]?(?:hz|ohms?|ω|pa)|rad(?:[_/]s)?|deg(?:rees?)?|°|db)$/i,
];

/** The ways to part a heading into a name and a unit. "Re(Z)" is all name, and "Re (Ω)" is not. */
function readings({ name, unit }: Heading): Heading[] {
  const plain = (text: string): string =>
    text
      .normalize('NFKC')
      .replace(/[−–]/g, '-')
      .replace(/[′’‘`]| \u0301/g, "'")
      .replace(/["”“]/g, "''")
      .trim();
  const whole = plain(name);
  if (unit && unit !== '-')
    return [...(IS_SYMBOL.test(unit) ? [{ name: `${whole} ${unit}` }] : []), { name: whole, unit }];
  const parted = UNIT_AT_END.flatMap((pattern) => {
    const [, own, ownUnit] = pattern.exec(whole) ?? [];
    return own ? [{ name: own, unit: ownUnit.replace(/^ohm$/, 'Ohm') }] : [];
  });
  return [{ name: whole }, ...parted];
}

const squeezed = (name: string): string =>
  name
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\s_.()[\]{}]|[\u0300-\u036f]/g, '');

let patterns: (readonly [Part, RegExp])[] | undefined;

export function readPartHeading(heading: Heading): PartHeading | undefined {
  patterns ??= SPELLINGS.map(([part, spelling]) => [part, new RegExp(`^(?:-|minus|neg)?(?:${spelling})$`)]);
  for (const { name, unit } of readings(heading)) {
    // An LCR meter heads the resistance R and the reactance X, which only their unit tells from other things.
    const text = (/^(?:ohm|[ΩΩ])/i.test(unit ?? '') && { R: 'real', X: 'imag' }[name]) || squeezed(name);
    for (const [part, pattern] of patterns) {
      const groups = pattern.exec(text)?.slice(1);
      if (!groups) continue;
      const letter = groups.find(Boolean) ?? NOUNS.find(([noun]) => noun.test(text))?.[1] ?? '';
      const symbol = SYMBOLS[letter] ?? (/^[a-z]$/.test(letter) ? letter.toUpperCase() : letter);
      const isLoss = part === 'im' && LOSS_IS_NEGATIVE.test(symbol) && /''|loss/.test(text);
      // ZView heads its columns Z'(a) and Z''(b), and a quantity with no unit may have the unit 1.
      const own = /^[ab1-]$/.test(unit ?? '') ? undefined : unit;
      return { part, symbol, sign: /^(?:-|minus|neg)/.test(text) === isLoss ? 1 : -1, unit: own };
    }
  }
  return undefined;
}

/** The sign of the imaginary part of a quantity whose loss, or tan δ, is positive. */
export function lossSign(symbol: string): number {
  return LOSS_IS_NEGATIVE.test(symbol) || symbol === 'Z' ? -1 : 1;
}

export function readFrequencyHeading(heading: Heading): FrequencyHeading | undefined {
  const all = readings(heading);
  for (const { name, unit } of all) {
    const [isNamed, angular, after, alone] = FREQUENCY.exec(squeezed(name)) ?? [];
    // A lone F or W with some other unit is a force or a power.
    if (isNamed && (name.length > 1 || !unit || /hz|rad|1\/s|s\^?-1/i.test(unit)))
      return { isAngular: Boolean(angular ?? alone) || /[ωw]|omega/.test(after ?? ''), unit };
  }
  const byUnit = all.find(({ name, unit = name }) => isFrequencyUnit(unit) && !/^(?:log|lg|ln)/i.test(name));
  return byUnit && { isAngular: false, unit: byUnit.unit ?? byUnit.name };
}
