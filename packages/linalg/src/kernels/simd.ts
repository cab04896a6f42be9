import { KERNELS_BASE64 } from './binary.generated.js';
import type { Kernels } from './kernels.js';

const PAGE_BYTES = 65536;
/** The kernels compute addresses in 32 bits. */
const LARGEST_BYTES = 2 ** 31 - PAGE_BYTES;

type Exports = Omit<Kernels, 'heap'> & { heapStart(): number };

interface Engine {
  readonly module: WebAssembly.Module;
  /** The bytes that the kernels keep for themselves at the start of a memory. */
  readonly heapStart: number;
}

/**
 * The memory has its full size from the start. Growing one detaches its buffer, and after the first detached buffer V8
 * checks every access to every typed array of the process, which slows plain loops by about half.
 */
function instantiate(module: WebAssembly.Module, pages: number): Exports & { memory: WebAssembly.Memory } {
  const memory = new WebAssembly.Memory({ initial: pages });
  return { ...(new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Exports), memory };
}

/**
 * Null where the kernels cannot run: there is no SIMD, the page's policy forbids it, or not even the smallest memory can
 * be had. V8 reserves some 10 GB of addresses for each memory, which `ulimit -v` may not allow.
 */
function start(): Engine | null {
  try {
    const text = atob(KERNELS_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
    const module = new WebAssembly.Module(bytes);
    return { module, heapStart: instantiate(module, 1).heapStart() };
  } catch {
    return null;
  }
}

let engine: Engine | null | undefined;

export function simdAvailable(): boolean {
  if (engine === undefined) engine = start();
  return engine !== null;
}

/**
 * The largest memory that is worth asking for. V8 collects all garbage several times before it refuses one, so each
 * refusal lowers this to half of what was refused, and a process meets only a few.
 */
let mostBytes = LARGEST_BYTES;

/**
 * The SIMD kernels on a zeroed heap of at least `length` numbers, or nothing where they cannot be had.
 * Each heap is a memory of its own that never grows, so views of it stay valid and the collector frees it.
 */
export function simdKernels(length: number): Kernels | undefined {
  if (!simdAvailable() || !engine) return undefined;
  const bytes = engine.heapStart + 8 * length;
  if (bytes > mostBytes) return undefined;
  try {
    const { memory, ...exports } = instantiate(engine.module, Math.ceil(bytes / PAGE_BYTES));
    return { ...exports, heap: new Float64Array(memory.buffer, engine.heapStart) };
  } catch {
    // Plain arrays may still fit.
    mostBytes = bytes / 2;
    return undefined;
  }
}
