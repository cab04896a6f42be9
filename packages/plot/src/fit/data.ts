// What the figures and the tables of a fit read of its result. The results of `@fracsolve/data` have these shapes.
import type { Complex, Solution } from '@fracsolve/core';

type ByName<T> = Readonly<Record<string, T>>;

export interface FitData {
  readonly parameters: ByName<{ readonly value: number; readonly standardError: number }>;
  readonly data: ByName<readonly number[]>;
  readonly fitted: ByName<readonly number[]>;
  readonly residuals: ByName<readonly number[]>;
  readonly units?: ByName<string>;
  readonly sumOfSquares: number;
  readonly degreesOfFreedom: number;
  readonly starts?: { readonly count: number; readonly reached: number; readonly failed: number };
}

export interface TimeFitData extends FitData {
  readonly t: readonly number[];
  readonly x?: readonly number[];
  readonly y?: readonly number[];
  readonly solution: Solution;
}

export interface SpectrumFitData extends FitData {
  readonly frequency: readonly number[];
  readonly omega: readonly number[];
  readonly relativeResiduals: ByName<readonly number[]>;
  readonly columns: ByName<string>;
  readonly symbol?: string;
  readonly measured?: readonly Complex[];
  at(omega: number): Complex;
}
