// Nonlinear equations and varying coefficients, with exact or manufactured fronts.
import { rounded, type Random } from '../../random.js';
import { caputo, diffusionFor, rateOf } from '../kernels.js';
import { closedForm, type Families, type KnownField } from '../known-field.js';
import { intervalOf, offset, placeAt, type Units } from '../units.js';
import { drawGrowth, STEADY } from './growth.js';

/** Probes per width of a front that moves. */
const PROBES_PER_WIDTH = 2;

/** The wave (1 + exp((x − start − speed · t)/width))^(−power) of u_t = diffusion · u_xx + source. */
interface Wave {
  readonly diffusion: number;
  readonly source: string;
  readonly width: number;
  readonly speed: number;
  readonly power: number;
}

function waveField({ diffusion, source, width, speed, power }: Wave, start: number, units: Units): KnownField {
  const wave = (shift: string): string => `((1 - tanh((${offset(start)}${shift})/${2 * width}))/2)^${power}`;
  return {
    keys: {
      model: 'time-fractional-diffusion',
      derivative: 1,
      diffusion,
      source,
      domain: { x: intervalOf(units) },
      initial: wave(''),
      boundary: wave(` - ${speed}*t`),
      time: [0, units.duration],
    },
    exact: closedForm((t, x) => (1 + Math.exp((x - start - speed * t) / width)) ** -power),
    movingWidth: width / PROBES_PER_WIDTH,
  };
}

/** Nagumo's bistable equation, whose front crosses a good part of the domain. */
function nagumo(random: Random, { length, duration }: Units): Wave {
  const [thickness, threshold] = [length * random.decades(0.002, 0.03), random.between(0.1, 0.4)];
  const rate = rounded((length * random.between(0.2, 0.6)) / (duration * thickness * (0.5 - threshold)));
  const diffusion = rounded((rate * thickness ** 2) / 2);
  const width = Math.sqrt((2 * diffusion) / rate);
  return {
    diffusion,
    source: `${rate}*u*(1 - u)*(u - ${threshold})`,
    width,
    speed: rate * width * (0.5 - threshold),
    power: 1,
  };
}

/** Fisher's equation. An error ahead of its front grows like e^(rate · t), so the run is short. */
function fisher(random: Random, { length, duration }: Units): Wave {
  const rate = rounded(random.between(2, 6) / duration);
  const diffusion = rounded((rate * (length * random.decades(0.002, 0.05)) ** 2) / 6);
  const width = Math.sqrt((6 * diffusion) / rate);
  return { diffusion, source: `${rate}*u*(1 - u)`, width, speed: (5 * rate * width) / 6, power: 2 };
}

interface FrontOptions {
  /** As a share of the domain. */
  readonly width: number;
  readonly nonlinear: boolean;
  /** Whether the diffusion and the velocity vary with x and t. */
  readonly varying: boolean;
  /** On a square, the slope of the front against the y axis. */
  readonly tilt?: number;
}

/**
 * The solution growth(t) · tanh((x + tilt · y − place(t))/width), with the source that it needs. The front swings to
 * and fro under u_t. With memory it stands still, since the derivative of a moving one has no closed form.
 */
export function manufacturedFront(random: Random, units: Units, options: FrontOptions): KnownField {
  const { length, duration, origin } = units;
  const { nonlinear, varying, tilt = 0 } = options;
  const order = random.order(0.2, 0.95);
  const kernel = caputo(order);
  const [width, centre] = [rounded(options.width * length), placeAt(units, random.between(0.35, 0.65))];
  const [swing, frequency] = [
    order === 1 ? rounded(length * random.between(0.05, 0.25)) : 0,
    rounded(random.between(2, 7) / duration),
  ];
  const growth = swing ? STEADY : drawGrowth(random, units, order);
  const middle = placeAt(units, 0.5);

  const across = `${offset(centre)}${tilt ? ` + ${tilt}*${offset(middle, 'y')}` : ''}`;
  const shape = `tanh((${across}${swing ? ` - ${swing}*sin(${frequency}*t)` : ''})/${width})`;
  const solution = `${growth.text}*${shape}`;
  const slope = `${growth.text}*(1 - ${shape}^2)/${width}`;
  const change = swing ? `-${swing}*${frequency}*cos(${frequency}*t)*${slope}` : `${growth.derivative}*${shape}`;

  const base = diffusionFor(random.decades(0.02, 0.5), kernel, units);
  const [depth, wave] = [random.between(0.5, 0.98), rounded(random.decades(3, 40) / length)];
  const phase = `${wave}*${offset(origin)} - ${frequency}*t`;
  const diffusion = varying ? `${base}*(1 + ${depth}*sin(${phase}))` : String(base);
  const speed = rounded(length * rateOf(kernel, units) * random.decades(0.1, 2));
  const velocity = varying ? `${speed}*cos(${frequency}*t)*(1 + ${offset(origin)}/${length})` : undefined;
  const rate = rounded(rateOf(kernel, units) * random.decades(0.3, 100));

  const terms = [change, `${diffusion}*${2 * (1 + tilt ** 2)}*${shape}*${slope}/${width}`];
  if (varying) terms.push(`(${velocity} - ${base}*${depth}*${wave}*cos(${phase}))*${slope}`);
  if (nonlinear) terms.push(`${rate}*((${solution})^3 - u^3)`);
  return {
    keys: {
      model: 'time-fractional-diffusion',
      derivative: order,
      diffusion,
      velocity,
      source: terms.join(' + '),
      domain: { x: intervalOf(units), y: tilt ? intervalOf(units) : undefined },
      initial: `tanh((${across})/${width})`,
      boundary: solution,
      time: [0, duration],
    },
    exact: closedForm(
      (t, x, y) =>
        growth.at(t) * Math.tanh((x - centre + tilt * (y - middle) - swing * Math.sin(frequency * t)) / width),
    ),
    movingWidth: width / PROBES_PER_WIDTH,
  };
}

export const FRONTS: Families = {
  'travelling waves': (random, units) =>
    waveField(random.pick([nagumo, nagumo, fisher])(random, units), placeAt(units, random.between(0.15, 0.35)), units),

  'nonlinear fronts': (random, units) =>
    manufacturedFront(random, units, { width: random.decades(0.002, 0.03), nonlinear: true, varying: false }),

  'varying coefficients': (random, units) =>
    manufacturedFront(random, units, {
      width: random.decades(0.01, 0.2),
      nonlinear: random.pick([false, false, true]),
      varying: true,
    }),
};
