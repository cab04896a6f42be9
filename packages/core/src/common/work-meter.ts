// Counts the work of long computations that know of no solve, such as a factorization, and leads them to its checkpoint.

/** The work between two checkpoints, in multiplications: some tenths of a millisecond, against which one costs nothing. */
const WORK_BETWEEN_CHECKPOINTS = 2 ** 18;

interface Watch {
  /** That of the solve which is computing now. */
  checkpoint?: () => void;
  isAtCheckpoint: boolean;
  /** All work so far, and the amount at which the next checkpoint is due. */
  spent: number;
  due: number;
}

// Each entry of the core, in ESM and in CommonJS, may hold its own copy of this file, so they meet under a shared mark.
const WATCH = /* @__PURE__ */ Symbol.for('fracsolve.watch');

let watch: Watch | undefined;

function sharedWatch(): Watch {
  const scope = globalThis as { [WATCH]?: Watch };
  return (watch ??= scope[WATCH] ??= { checkpoint: undefined, isAtCheckpoint: false, spent: 0, due: 0 });
}

/** Runs synchronous `work`, during which {@link spend} leads to `checkpoint`. */
export function watched<Outcome>(checkpoint: () => void, work: () => Outcome): Outcome {
  const shared = sharedWatch();
  const outer = shared.checkpoint;
  shared.checkpoint = checkpoint;
  try {
    return work();
  } finally {
    shared.checkpoint = outer;
  }
}

/**
 * Counts roughly so many multiplications. Once enough have gathered, it calls the checkpoint of the running solve, which
 * reports progress, and throws if the solve is cancelled or out of time. Call it in any loop that can run for long.
 */
export function spend(work: number): void {
  const shared = watch ?? sharedWatch();
  if ((shared.spent += work) >= shared.due) reachCheckpoint(shared);
}

/** All work that was counted so far. Unlike a clock, it rises by the same amount each time that a computation is run. */
export function workSpent(): number {
  return sharedWatch().spent;
}

function reachCheckpoint(shared: Watch): void {
  const { checkpoint, isAtCheckpoint, spent } = shared;
  if (checkpoint) {
    // The checkpoint calls the user's `onProgress`, whose own work is no part of the solve.
    shared.checkpoint = undefined;
    shared.isAtCheckpoint = true;
    try {
      checkpoint();
    } finally {
      Object.assign(shared, { checkpoint, isAtCheckpoint, spent });
    }
  }
  // After a throw it stays due, so that code which catches the error and tries another way is stopped again at once.
  shared.due = spent + WORK_BETWEEN_CHECKPOINTS;
}

/** True while a computation waits for a checkpoint. What runs then must keep off the scratch space that it may hold. */
export function isAtCheckpoint(): boolean {
  return sharedWatch().isAtCheckpoint;
}
