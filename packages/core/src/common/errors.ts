import type { KeyPath } from '../contracts/schema.js';
import type { Solution } from '../contracts/solution.js';

export interface SourceLocation {
  readonly file?: string;
  /** Counted from 1, as is the column. */
  readonly line: number;
  readonly column: number;
}

// A plugin may load its own copy of the core (ESM beside CommonJS), so `instanceof` goes by this shared mark.
const KIND = /* @__PURE__ */ Symbol.for('fracsolve.error');

function kindOf(value: unknown): unknown {
  return typeof value === 'object' && value !== null ? (value as Record<symbol, unknown>)[KIND] : undefined;
}

/** Writes a path as `solver.time.steps` or `equations[0]`. */
export function formatPath(path: KeyPath): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i ? `.${key}` : key)).join('');
}

/** The base of every error that fracsolve raises on purpose. Its message names the cause and the remedy. */
export abstract class FracsolveError extends Error {
  protected constructor(name: string, message: string, cause?: unknown) {
    super(message, cause === undefined ? undefined : { cause });
    this.name = name;
    Object.defineProperty(this, KIND, { value: name });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this === FracsolveError) return kindOf(value) !== undefined;
    if (this === (InputError as unknown)) return kindOf(value) === 'InputError';
    if (this === (SolveError as unknown)) return kindOf(value) === 'SolveError';
    return Function.prototype[Symbol.hasInstance].call(this, value);
  }
}

export interface InputErrorDetails {
  readonly path?: KeyPath;
  /** True when the key at the end of the path is at fault, and not its value. */
  readonly atKey?: boolean;
  readonly location?: SourceLocation;
  readonly cause?: unknown;
}

/** Input that is refused. The message starts with the place in a file or, where there is none, with the path. */
export class InputError extends FracsolveError {
  /** The message without the place. */
  readonly reason: string;
  readonly path: KeyPath;
  readonly atKey: boolean;
  readonly location?: SourceLocation;

  constructor(reason: string, { path = [], atKey = false, location, cause }: InputErrorDetails = {}) {
    const place = location
      ? [location.file, location.line, location.column].filter((part) => part !== undefined).join(':')
      : formatPath(path);
    super('InputError', place ? `${place}: ${reason}` : reason, cause);
    this.reason = reason;
    this.path = path;
    this.atKey = atKey;
    this.location = location;
  }
}

export type SolveFailure =
  | 'not-finite'
  | 'blow-up'
  | 'step-underflow'
  | 'unstable'
  | 'singular'
  | 'no-convergence'
  | 'limit'
  | 'cancelled'
  | 'user-function';

/** A computation that failed. */
export class SolveError extends FracsolveError {
  readonly code: SolveFailure;
  /** The time of the failure, where there is one. */
  t?: number;
  /** What was computed before the failure. The driver fills it in. */
  solution?: Solution;

  constructor(code: SolveFailure, message: string, { t, cause }: { t?: number; cause?: unknown } = {}) {
    super('SolveError', message, cause);
    this.code = code;
    this.t = t;
  }
}
