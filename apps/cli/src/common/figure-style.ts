// The flags that style a figure, and how they override the `plot` block of a file.
import {
  checkStyle,
  figureQuantities,
  problemQuantities,
  styleFigure,
  type AxisStyle,
  type Figure,
  type FigureStyle,
} from '@fracsolve/plot';
import { mergeAxes, withUnits } from '@fracsolve/plot/internal';
import { InvalidArgumentError, type Command } from 'commander';
import { InputError, type ProblemFile, type Solution, type Solver } from 'fracsolve';
import { parseNumber } from './options.js';

type Axes = NonNullable<FigureStyle['axes']>;

const FIGURE_FLAGS = ['title', 'note', 'width', 'height', 'fontSize', 'dpi'] as const;
const AXIS_FLAGS = ['label', 'unit', 'log', 'linear', 'limits'] as const;

export type StyleFlags = Omit<FigureStyle, 'axes'> & { readonly [Flag in (typeof AXIS_FLAGS)[number]]?: Axes };

/** What a command knows of its figure's style. The flags override both parts. */
export interface OwnStyle {
  /** The file's `plot` block. */
  readonly style?: FigureStyle;
  /** Units by the name of a quantity, as a table gives them. `style` overrides them. */
  readonly units?: Readonly<Record<string, string | undefined>>;
}

function forEachName(names: string, axis: AxisStyle, previous?: Axes): Axes {
  return mergeAxes(previous, Object.fromEntries(names.split(',').map((name) => [name.trim(), axis])));
}

/** For an option such as `x,y=value`, which may be given several times. The value may hold commas and equals signs. */
function collectSetting(example: string, read: (value: string) => AxisStyle): (text: string, previous?: Axes) => Axes {
  return (text, previous) => {
    const cut = text.indexOf('=');
    if (cut < 1) throw new InvalidArgumentError(`Name the quantity first, as in ${example}.`);
    return forEachName(text.slice(0, cut), read(text.slice(cut + 1).trim()), previous);
  };
}

function readLimits(text: string): AxisStyle {
  const [min, max, ...rest] = text.split(':');
  if (max === undefined || rest.length)
    throw new InvalidArgumentError('Write lower:upper, as in t=0:10. Either may be left out.');
  return { ...(min && { min: parseNumber(min) }), ...(max && { max: parseNumber(max) }) };
}

export function addStyleOptions(command: Command): Command {
  const scale = (log: boolean) => (names: string, previous?: Axes) => forEachName(names, { log }, previous);
  const [label, unit] = [collectSetting('t=Time', (label) => ({ label })), collectSetting('t=s', (unit) => ({ unit }))];
  return command
    .optionsGroup('Figure:')
    .option('--title <text>', "the title; '' leaves nothing above the axes")
    .option('--note <text>', 'the line under the title')
    .option('--label <name=text>', 'the label of a quantity, as in t=Time', label)
    .option('--unit <name=text>', 'the unit of a quantity, as in v=m/s^2', unit)
    .option('--log <names>', 'put these quantities on log axes, as in t,y', scale(true))
    .option('--linear <names>', 'put these quantities on linear axes', scale(false))
    .option(
      '--limits <name=lower:upper>',
      'the ends of an axis, as in t=0:10 or y=0:',
      collectSetting('t=0:10', readLimits),
    )
    .option('--width <length>', 'in mm, cm, in, pt or px, as in 85mm')
    .option('--height <length>', 'of the whole figure (default: what the charts need)')
    .option('--font-size <points>', 'of ticks and legends (default: 8 for a size on paper)', parseNumber)
    .option('--dpi <number>', 'the resolution of a PNG (default: 300)', parseNumber)
    .optionsGroup('Options:');
}

/** The style that holds: that of the flags, over the command's own. */
export function chosenStyle(flags: StyleFlags, { style = {}, units = {} }: OwnStyle = {}): FigureStyle {
  const given = FIGURE_FLAGS.filter((key) => flags[key] !== undefined).map((key) => [key, flags[key]]);
  const axes = mergeAxes(withUnits(style, units).axes, ...AXIS_FLAGS.map((flag) => flags[flag]));
  // An empty title on the command line clears the file's note too.
  return { ...style, ...(flags.title === '' && { note: '' }), ...Object.fromEntries(given), axes };
}

/** Reports a fault in what a flag gave under that flag. Any other error comes back as it is. */
export function blameFlag(flags: StyleFlags, error: unknown): unknown {
  if (!(error instanceof InputError) || error.path[0] !== 'plot') return error;
  const [, key, name, setting] = error.path as string[];
  const gave = (axis?: AxisStyle): boolean => axis !== undefined && (setting === undefined || setting in axis);
  const flag =
    key === 'axes'
      ? AXIS_FLAGS.find((each) => gave(flags[each]?.[name]))
      : FIGURE_FLAGS.find((each) => each === key && flags[each] !== undefined);
  return flag ? new InputError(`--${flag.replace('fontSize', 'font-size')}: ${error.reason}`) : error;
}

function blamingFlags<T>(flags: StyleFlags, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw blameFlag(flags, error);
  }
}

/** Refuses faulty flags, as far as that needs neither a problem nor a figure. */
export function checkStyleFlags(flags: StyleFlags): void {
  const { log = {}, linear = {} } = flags;
  const both = Object.keys(log).find((name) => Object.hasOwn(linear, name));
  if (both !== undefined) throw new InputError(`--log and --linear both name ${both}. Leave one out.`);
  blamingFlags(flags, () => checkStyle(chosenStyle(flags)));
}

/** Refuses a faulty `plot` block, and a name in it or in the flags that the problem lacks. Call it before the solve. */
export function checkPlot(
  file: ProblemFile & { readonly solver: Solver },
  flags: StyleFlags,
  solution?: Solution,
): void {
  const { solver, problem, options, parameters, plot } = file;
  const style = chosenStyle(flags, { style: plot });
  try {
    const names = Object.keys(style.axes ?? {}).length
      ? problemQuantities(solver, solver.plan(problem, options), Object.keys(parameters), solution)
      : undefined;
    blamingFlags(flags, () => checkStyle(style, names));
  } catch (error) {
    throw file.locate(error);
  }
}

/** A block serves all the figures of its problem, but a flag must name something in this one. */
export function applyStyle(figure: Figure, flags: StyleFlags, own: OwnStyle): Figure {
  return blamingFlags(flags, () => {
    checkStyle(chosenStyle(flags), figureQuantities(figure));
    return styleFigure(figure, chosenStyle(flags, own));
  });
}
