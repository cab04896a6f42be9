// The messages between the page and its workers.
import type { Figure, FigureStyle, ResultData } from '@fracsolve/plot';
import type { Reading } from '@fracsolve/plot/internal';
import type { Equilibria, FrequencyResponse, Progress, SchemeKind, SourceLocation } from 'fracsolve';
import type { ReadTableOptions, Sheets, SpectrumFitOptions, Table, WorkbookOptions } from 'fracsolve';

/** A second scheme, which takes the place of the file's scheme of that kind. */
export interface Comparison {
  readonly kind: SchemeKind;
  readonly scheme: string;
  /** The scheme's options as they stand between braces in YAML, such as `steps: 200`. */
  readonly options: string;
}

export type Study = 'solution' | 'equilibria' | 'response';

/** What the user wants to see of a problem. Whatever is left out, or is not on offer, takes its default. */
export interface Choice {
  readonly study?: Study;
  /** For the response of a system: the parameter or input that carries the wave, and the unknown that is watched. */
  readonly from?: string;
  readonly to?: string;
  /** For equilibria: the box to search, as in `x=-5:5, y=0:`. */
  readonly within?: string;
}

/** What there is to choose from. The first study and the first unknown are the defaults. */
export interface Offer {
  readonly studies: readonly Study[];
  readonly from: readonly string[];
  readonly to: readonly string[];
}

export type Analysis =
  | { readonly study: 'equilibria'; readonly result: Equilibria }
  | { readonly study: 'response'; readonly result: FrequencyResponse };

export interface TableJob {
  readonly file: File;
  readonly options: Omit<ReadTableOptions & WorkbookOptions, 'file'>;
}

export interface ReadTable {
  /** What an input reads, with options of its own. It may be there although the table has a fault. */
  readonly content?: Uint8Array | Sheets;
  readonly table?: Table;
  readonly fault?: string;
}

export interface FitSettings extends Pick<SpectrumFitOptions, 'starts' | 'frequencyUnit' | 'phaseUnit' | 'relativeTo'> {
  /** As in `k=0:10, c=0:`. */
  readonly bounds?: string;
  /** As in `y=0.01`. */
  readonly sigma?: string;
}

export interface FitJob {
  readonly table: Table;
  readonly vary: readonly string[];
  readonly settings: FitSettings;
  /** For the spectrum of a system: the response that is fitted. */
  readonly wave?: Pick<Choice, 'from' | 'to'>;
}

export interface Job {
  readonly text: string;
  /** The dropped tables that the text names. */
  readonly tables?: readonly { readonly name: string; readonly content: Uint8Array | Sheets }[];
  /** Takes the place of the solve. */
  readonly fit?: FitJob;
  readonly choice?: Choice;
  readonly comparison?: Comparison;
  /** False while a slider moves, whose range has to stay as it is. */
  readonly wantsOutline: boolean;
}

/** The ends and the step of a slider. On a log slider they are powers of ten. */
export interface SliderRange {
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly log: boolean;
}

export interface Parameter {
  readonly name: string;
  readonly value: number;
  readonly range: SliderRange;
}

export interface SchemeOffer {
  readonly kind: SchemeKind;
  readonly name: string;
  readonly summary: string;
  readonly optionNames: readonly string[];
}

/** A problem's equations, in TeX. */
export interface Equations {
  readonly lines: readonly string[];
  /** How many more lines there are. */
  readonly leftOut: number;
  readonly legend: readonly (readonly [sign: string, meaning: string])[];
}

/** What is known of a problem before it is solved. */
export interface Outline {
  readonly equations?: Equations;
  readonly parameters: readonly Parameter[];
  /** How many more parameters there are than sliders. */
  readonly leftOut: number;
  readonly schemes: readonly SchemeOffer[];
  readonly offer: Offer;
}

export interface Fault {
  readonly message: string;
  readonly location?: SourceLocation;
}

export interface Check {
  /** Whether the result was checked, and if not, why. */
  readonly label: string;
  /** Of the largest absolute error. */
  readonly estimate?: number;
}

export interface Run {
  /** The schemes, with their resolution or tolerance. */
  readonly label: string;
  readonly steps: number;
  readonly seconds: number;
  /** The largest error, where the problem gives `exact`. */
  readonly error?: number;
  readonly check: Check;
  /** Events and warnings. */
  readonly notes: readonly string[];
  /** True for a problem with no time. */
  readonly steady: boolean;
  readonly data: ResultData;
}

export interface ComparedRun extends Run {
  /** The largest absolute difference from the first run, at each of `data.t`. */
  readonly difference: Float64Array;
}

export interface Fit {
  /** `text` has the digits of the value that its `error` warrants. */
  readonly parameters: readonly {
    readonly name: string;
    readonly value: number;
    readonly text: string;
    readonly error: string;
    readonly bound?: string;
  }[];
  /** There is none where only single numbers were measured. */
  readonly figure?: Figure;
  readonly quality: string;
  /** Of the solution at the fitted values. A spectrum needs none. */
  readonly check?: Check;
  readonly warnings: readonly string[];
}

export interface Outcome {
  /** `refused` is for a fault in the text, and `declined` for a sound problem to which an analysis or a fit does not apply. */
  readonly state: 'solved' | 'refused' | 'declined' | 'failed' | 'cancelled';
  readonly fault?: Fault;
  /** After a failure or a cancel, this is the part that was computed. */
  readonly run?: Run;
  /** Sampled at the points of `run`. */
  readonly compared?: ComparedRun;
  readonly comparisonFault?: string;
  /** Either takes the place of a run. */
  readonly analysis?: Analysis;
  readonly fit?: Fit;
  /** The file's `plot` block. */
  readonly style?: FigureStyle;
}

export type SolvingRequest =
  | { readonly type: 'solve'; readonly job: Job }
  | { readonly type: 'abort'; readonly keepPart: boolean }
  | { readonly type: 'csv' };

export type SolvingReply =
  | { readonly type: 'outline'; readonly outline: Outline }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'fitting'; readonly solves: number; readonly sumOfSquares: number }
  /** A cancelled solve has stopped, and its computed part is being sampled. */
  | { readonly type: 'stopped' }
  | { readonly type: 'outcome'; readonly outcome: Outcome }
  | { readonly type: 'csv'; readonly file: Blob | Fault };

export interface View {
  /** The unknowns along the two axes of a phase plane, or of the plane of the equilibria. */
  readonly phase?: readonly [string, string];
  /** The one field to show. The default is all of them. */
  readonly field?: string;
  /** Shows a field at several times at once, and not at the time of the slider. */
  readonly overview: boolean;
  /** The place of the time slider, from 0 to 1. */
  readonly moment: number;
  /** Fits the scale to the time shown. Otherwise all times share one. */
  readonly ownScale: boolean;
  readonly logTime?: boolean;
  readonly width: number;
}

export type Runs = Pick<Outcome, 'compared' | 'style'> & { readonly run: Run };

export type Analysed = Pick<Outcome, 'style'> & { readonly analysis: Analysis };

/** What a plot is of. */
export type Results = Runs | Analysed | (Pick<Outcome, 'style'> & { readonly figure: Figure });

export type Point = readonly [x: number, y: number];

/** For a picture, or for the values at a point of the last one. `results` are left out while they stay the same. */
export type DrawingRequest = { readonly results?: Results; readonly view: View } | { readonly point: Point };

export interface Drawing {
  /** As wide as the page. */
  readonly svg: string;
  /** For a download, in the size that the `plot` block asks for. */
  readonly file: string;
  readonly frameTitles: readonly string[];
}

export type DrawingReply = Drawing | Fault | { readonly reading: Reading | undefined };
