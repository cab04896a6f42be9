import {
  InputError,
  type KeyPath,
  type Model,
  type Problem,
  type Samples,
  type Solver,
  type TableReader,
  type SolverOptions,
  type TextReader,
} from '@fracsolve/core';
import { excerpt, isRecord, listWords, suggest } from '@fracsolve/core/internal';
import {
  evaluateParameters,
  ExpressionError,
  Expressions,
  Names,
  parseText,
  walk,
  type ParsedText,
} from '@fracsolve/expressions/internal';
import { definitionDocument, type ProblemDefinition } from './definition.js';
import { commonKeys, modelKeys } from './file-keys.js';
import { applyOverride, parseOverride, type Keyed, type Override } from './overrides.js';
import type { PlotBlock } from './plot-block.js';
import { readDocument, type SourceDocument } from './text/document.js';

export type ParameterValues = Readonly<Record<string, number>>;

export interface ReadOptions {
  /** Its plugins say which models, derivative types and schemes a file may name. */
  readonly solver: Solver;
  /** The file's name, for messages. */
  readonly file?: string;
  /** Changes to the file, such as `solver.time.steps=600`. The value is YAML, and null removes the key. */
  readonly set?: readonly string[];
  /** Values that take the place of the file's parameters. */
  readonly parameters?: ParameterValues;
  /** Gives the inputs that name a file their samples, or throws an `InputError`. Without it, no file is ever read. */
  readonly tables?: TableReader;
}

export interface ProblemFile {
  readonly problem: Problem;
  /** The `solver` block. */
  readonly options: SolverOptions;
  /** The `plot` block, if the file has one. */
  readonly plot?: PlotBlock;
  /** The value of every parameter, in the order of the file. */
  readonly parameters: ParameterValues;
  /** The file's keys as plain data, after `set`. Comments and layout leave no trace in it. */
  readonly definition: Readonly<Record<string, unknown>>;
  /** The file's own spelling of a parameter, such as α for alpha. It refuses a name that the file does not have. */
  parameterName(name: string): string;
  /** The same file with other values for some parameters. Those defined by them follow. Nothing is parsed again. */
  withParameters(values: ParameterValues): ProblemFile;
  /**
   * For a frequency response: the problem in whose equations this parameter or input is an auxiliary unknown of the same name.
   * The equation of that index holds it at its value, and all inputs rest at their values before the start.
   */
  drivenBy?(name: string): Problem;
  /** Gives an `InputError` that the solver raised its place in the file. Anything else comes back as it is. */
  locate<Thrown>(error: Thrown): Thrown | InputError;
}

/** Asks for each table once, however often the parameters change. */
function remembering(tables: TableReader): TableReader {
  const known = new Map<string, Samples>();
  return (request) => {
    const key = JSON.stringify(request);
    const samples = known.get(key) ?? tables(request);
    known.set(key, samples);
    return samples;
  };
}

/** A problem file that is parsed, and whose expressions can be evaluated for any values of its parameters. */
class ProblemSource {
  private readonly parsed = new Map<string, ParsedText>();

  constructor(
    private readonly solver: Solver,
    private readonly document: SourceDocument,
    private readonly overrides: readonly Override[],
    private readonly tables?: TableReader,
  ) {}

  /** Parses each text once. */
  readonly parse = (text: string, path: KeyPath, equation = false): ParsedText => {
    const key = `${Number(equation)}${text}`;
    const parsed = this.parsed.get(key) ?? parseText(text, path, equation);
    this.parsed.set(key, parsed);
    return parsed;
  };

  /** An error about a value that was set from outside keeps its path, as the file has no place for it. */
  locate<Thrown>(error: Thrown, toFilePath?: (path: KeyPath) => KeyPath, whileReading = false): Thrown | InputError {
    if (!(error instanceof InputError) || error.location) return error;
    const { reason, atKey, cause } = error;
    const path = toFilePath?.(error.path) ?? error.path;
    const { location, depth } = this.document.locate(
      path,
      atKey,
      error instanceof ExpressionError ? error.offset : undefined,
    );
    const wasSet = this.overrides.some((override) => {
      const shared = override.path.findIndex((part, i) => part !== path[i]);
      return shared < 0 || shared > depth;
    });
    const isInFile = !wasSet && (depth > 0 || whileReading);
    return new InputError(reason, { path, atKey, cause, location: isInFile ? location : undefined });
  }

  read(values: ParameterValues, driven?: string): ProblemFile {
    let toFilePath: ((path: KeyPath) => KeyPath) | undefined;
    try {
      const data = this.overrides.reduce(applyOverride, this.root());
      const model = this.modelOf(data);
      const common = commonKeys(this.solver);
      const { $schema: _schema, model: _model, parameters: definitions, solver: block, plot, ...own } = data;
      const texts = common.parameters.parse(definitions ?? {}, ['parameters']);
      const defined = withValues(texts, values);
      const parameters = evaluateParameters(defined, this.parse);
      const keys = modelKeys(model);
      if (keys.keys) checkKeys(data, [...Object.keys(keys.keys), 'model', 'parameters', 'solver', 'plot'], parameters);
      const expressions = new Expressions(parameters, this.parse, {
        tables: this.tables,
        driven: driven === undefined ? undefined : { name: driven, definitions: defined },
        problemWith: (changed) => this.read({ ...values, ...changed }).problem,
      });
      const reader: TextReader = {
        constant: (text, path) => expressions.constant(text, path),
        compile: (text, variables, path) => expressions.compile(text, variables, path),
        equations: (texts, path, options) => expressions.equations(texts, path, options),
        fields: (texts, path, options) => expressions.fields(texts, path, options),
        transfer: (text, path, options) => expressions.transfer(text, path, options),
        derivativeOptions: (type, path) => this.solver.plugin('derivative', type, path).options,
      };
      let problem = keys.parse(own, [], reader);
      if (model.schema.text) {
        const translation = model.schema.text.translate(problem, reader);
        toFilePath = (path) => translation.toTextPath?.(path) ?? path;
        problem = model.schema.parse(translation.input, [], reader);
      }
      return {
        problem: problem as Problem,
        options: common.solver.parse(block ?? {}, ['solver'], reader),
        plot: plot === undefined || plot === null ? undefined : common.plot.parse(plot, ['plot'], reader),
        parameters: Object.freeze(Object.fromEntries(parameters)),
        definition: data,
        parameterName: (name) => ownName(name, new Names([...parameters.keys()])),
        withParameters: (changed) => this.read({ ...values, ...changed }),
        drivenBy: (name) => this.read(values, name).problem,
        locate: (error) => this.locate(error, toFilePath),
      };
    } catch (error) {
      throw this.locate(error, toFilePath, true);
    }
  }

  /** A new parameter that no expression uses is a misspelling of one in the file, and would change nothing. */
  checkNewParameters(): void {
    const defined = Object.keys(this.root().parameters ?? {});
    for (const { path } of this.overrides) {
      const name = String(path[1]);
      if (path[0] !== 'parameters' || path.length !== 2 || defined.includes(name)) continue;
      let used = false;
      for (const { sides } of this.parsed.values()) {
        for (const side of sides) walk(side, (node) => (used ||= node.type === 'name' && node.name === name));
      }
      if (!used) throw unknownParameter(name, defined);
    }
  }

  private root(): Keyed {
    const { data } = this.document;
    if (isRecord(data)) return data;
    const fault = data === null ? 'the file is empty' : 'the file holds no keys';
    throw new InputError(`${fault}. A problem file starts with its model, as in "model: ode".`);
  }

  private modelOf({ model, ...rest }: Keyed): Model {
    if (typeof model === 'string') return this.solver.plugin('model', model, ['model']);
    const misspelt = Object.keys(rest).find((key) => suggest(key, ['model']).startsWith('Did you mean'));
    if (misspelt) checkKeys({ [misspelt]: true }, ['model'], new Map());
    const names = listWords(this.solver.plugins('model').map(({ name }) => name));
    throw new InputError(`the file must name its model. Write "model:" with ${names}.`, {
      path: model === undefined ? [] : ['model'],
    });
  }
}

function checkKeys(data: Keyed, known: readonly string[], parameters: ReadonlyMap<string, number>): void {
  const key = Object.keys(data).find((each) => each !== '$schema' && !known.includes(each));
  if (key === undefined) return;
  const remedy = parameters.has(key) ? `Did you mean parameters.${key}?` : suggest(key, known);
  throw new InputError(`unknown key "${excerpt(key)}". ${remedy}`, { path: [key], atKey: true });
}

function unknownParameter(name: string, defined: readonly string[]): InputError {
  const remedy = defined.length
    ? excerpt(suggest(name, defined), 200)
    : 'Define it under parameters, and use it in an expression.';
  return new InputError(`the file has no parameter "${excerpt(name)}". ${remedy}`, { path: ['parameters', name] });
}

function ownName(given: string, names: Names): string {
  const name = names.find(given);
  if (name === undefined) throw unknownParameter(given, names.all);
  return name;
}

/** The definitions of the parameters, with given values in the place of some. */
function withValues(definitions: ReadonlyMap<string, string>, values: ParameterValues): Map<string, string | number> {
  const names = new Names([...definitions.keys()]);
  const merged = new Map<string, string | number>(definitions);
  for (const [given, value] of Object.entries(values)) {
    const name = ownName(given, names);
    if (!Number.isFinite(value)) {
      throw new InputError(`the value given for ${name} is ${String(value)}. Give a finite number.`, {
        path: ['parameters', name],
      });
    }
    merged.set(name, value);
  }
  return merged;
}

function readSource(document: SourceDocument, options: ReadOptions): ProblemFile {
  if (!options?.solver)
    throw new InputError('a solver is needed, for its plugins. Give { solver: createDefaultSolver() }.');
  const { solver, set = [], parameters = {}, tables } = options;
  const source = new ProblemSource(solver, document, set.map(parseOverride), tables && remembering(tables));
  const result = source.read(parameters);
  source.checkNewParameters();
  return result;
}

/**
 * Reads a problem and its solver options from YAML or JSON.
 *
 * @throws InputError with the file, the line and the column of the fault, and a remedy.
 */
export function readProblem(input: string | Uint8Array, { file, ...options }: ReadOptions): ProblemFile {
  return readSource(readDocument(input, file), options);
}

/**
 * As {@link readProblem}, from the keys of a file as an object. Later changes to the object change nothing.
 *
 * @throws InputError with the path of the faulty key, and a remedy.
 */
export function readDefinition(definition: ProblemDefinition, options: Omit<ReadOptions, 'file'>): ProblemFile {
  return readSource(definitionDocument(definition), options);
}
