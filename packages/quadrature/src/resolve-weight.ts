import { InputError, type Interval } from '@fracsolve/core';
import { formatNumber } from '@fracsolve/core/internal';
import { gaussJacobi, gaussLegendre, gaussLobatto } from './gauss.js';
import { relativeGap, type PowerProbe } from './power-probe.js';
import type { Rule } from './rule.js';
import type { WeightSampler } from './weight-sampler.js';

const PANEL_POINTS = 10;
const FIRST_PANELS = 24;
const MOST_PANELS = 4000;
/** The accuracy that is accepted where the rounding of the weight or of the order allows no better. */
const ROUNDING_FLOOR = 1e-9;

/** A part of one piece. `exponents` are those of the weight's singularities at its two ends, or 0. */
interface Panel {
  readonly piece: number;
  readonly span: Interval;
  readonly exponents: Interval;
  readonly rule: Rule;
  readonly sums: Float64Array;
  /** The same sums by two other rules. */
  readonly checks: readonly Float64Array[];
}

/** The p < 0 for which the weight grows as distance^p towards an end, or else 0. `inward` is the signed length. */
function singularExponent(weight: WeightSampler, end: number, inward: number): number {
  const unit = Math.sign(inward) * 2 ** -36;
  if (Math.abs(inward) < 1e-6) return 0;
  const [near, middle, far] = [1, 2, 4].map((multiple) => weight(end + multiple * unit));
  const [inner, outer] = [Math.log2(middle / near), Math.log2(far / middle)];
  if (!(inner < -1e-3 && Math.abs(inner - outer) < 0.1)) return 0;
  // Extrapolation removes the slope of the smooth factor.
  const exponent = 2 * inner - outer;
  if (exponent > -1 + 1e-6) return Math.min(exponent, 0);
  const reason = `the weight of the orders has no finite integral near alpha = ${formatNumber(end)}.`;
  throw new InputError(`${reason} Change it or narrow over.`);
}

/** Multiplies the weight into a rule. Nodes stay off the ends, where the weight may jump or be infinite. */
function weigh(weight: WeightSampler, { nodes, weights }: Rule, [start, end]: Interval, exponents: Interval): Rule {
  const margin = Math.max(Number.EPSILON * end, 1e-15 * (end - start));
  for (let i = 0; i < nodes.length; i++) {
    const order = Math.min(Math.max(nodes[i], start + margin), end - margin);
    weights[i] *= weight(order) / ((order - start) ** exponents[0] * (end - order) ** exponents[1]);
  }
  return { nodes, weights };
}

/**
 * Replaces weight(α) dα on each piece by many point masses, with the same integral of s^α. Panels are halved where three
 * rules disagree. Two of them have nodes on the ends, so that no jump or kink can hide beside an end.
 */
export function resolveWeight(
  weight: WeightSampler,
  pieces: readonly Interval[],
  probe: PowerProbe,
  tolerance: number,
): { measures: Rule[]; totals: Float64Array } {
  function createPanel(piece: number, span: Interval, exponents: Interval): Panel {
    const rules =
      exponents[0] || exponents[1]
        ? [0, -3, 5].map((extra) => gaussJacobi(PANEL_POINTS + extra, exponents[1], exponents[0], span))
        : [gaussLegendre(PANEL_POINTS, span), gaussLobatto(PANEL_POINTS, span), gaussLobatto(PANEL_POINTS + 1, span)];
    const [sums, ...checks] = rules.map((rule) => probe.sums(weigh(weight, rule, span, exponents)));
    return { piece, span, exponents, rule: rules[0], sums, checks };
  }
  function split(
    { piece, span: [start, end], exponents }: Pick<Panel, 'piece' | 'span' | 'exponents'>,
    parts: number,
  ): Panel[] {
    const edge = (i: number): number => (i === parts ? end : start + ((end - start) * i) / parts);
    return Array.from({ length: parts }, (_, i) =>
      createPanel(piece, [edge(i), edge(i + 1)], [i === 0 ? exponents[0] : 0, i === parts - 1 ? exponents[1] : 0]),
    );
  }
  const divisible = ([start, end]: Interval): boolean => end - start > Math.max(16 * Number.EPSILON * end, 1e-100);

  let panels = pieces.flatMap((span, piece) => {
    const [start, end] = span;
    const exponents = [
      singularExponent(weight, start, end - start),
      singularExponent(weight, end, start - end),
    ] as const;
    return split({ piece, span, exponents }, end - start > 1e-6 ? FIRST_PANELS : 1);
  });
  for (;;) {
    const totals = panels[0].sums.map((_, j) => panels.reduce((total, { sums }) => total + sums[j], 0));
    const errors = panels.map(({ sums, checks }) =>
      Math.max(...checks.map((check) => relativeGap(sums, check, totals))),
    );
    const error = errors.reduce((sum, each) => sum + each, 0);
    const open = errors.map((each, i) => (divisible(panels[i].span) ? each : 0));
    const worst = Math.max(...open);
    const stuck = worst <= tolerance / panels.length || panels.length > MOST_PANELS;
    if (error <= tolerance || (stuck && error <= Math.max(2 * tolerance, ROUNDING_FLOOR))) {
      const measures = pieces.map((_, piece) => {
        const rules = panels.filter((panel) => panel.piece === piece).map(({ rule }) => rule);
        const join = (key: keyof Rule): Float64Array => Float64Array.from(rules.flatMap((rule) => [...rule[key]]));
        return { nodes: join('nodes'), weights: join('weights') };
      });
      return { measures, totals };
    }
    if (stuck || Number.isNaN(error)) {
      const near = formatNumber(panels[Math.max(0, errors.indexOf(Math.max(...errors)))].span[0]);
      const reason = `the weight of the orders is too rough near alpha = ${near} to be integrated to the tolerance.`;
      throw new InputError(`${reason} Smooth it, loosen the tolerance, or name a rule and its points.`);
    }
    panels = panels.flatMap((panel, i) => (open[i] >= worst / 8 ? split(panel, 2) : panel));
  }
}
