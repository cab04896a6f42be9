// A link holds JSON, compressed with a checksum, in the fragment, which a browser never sends to a server.
import type { Choice, Comparison } from '../protocol.js';
import { STUDIES } from '../study.js';

export interface Shared {
  readonly text: string;
  readonly comparison?: Comparison;
  readonly phase?: boolean;
  readonly choice?: Choice;
}

export const LINK_PREFIX = '#problem=';
const MOST_LINK_CHARACTERS = 16_000;
const MOST_BYTES = 64_000;
/** Deflate expands by at most a factor of about 1000, so a slice of this size yields no more than a few limits' worth. */
const SLICE_BYTES = 128;

const TOO_LARGE = 'The problem is too large for a link. Pass it on as a file.';
const DAMAGED = 'This link is damaged or cut short. Ask for it again, and copy all of it.';

/** Passes bytes through a stream. It stops, and returns nothing, as soon as more than the limit has come out. */
async function transform(bytes: Uint8Array, stream: GenericTransformStream): Promise<Blob | undefined> {
  let offset = 0;
  const source = new ReadableStream({
    pull(controller): void {
      if (offset < bytes.length) controller.enqueue(bytes.slice(offset, (offset += SLICE_BYTES)));
      else controller.close();
    },
  });
  const reader = source.pipeThrough<Uint8Array<ArrayBuffer>>(stream).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0; size <= MOST_BYTES;) {
    const { done, value } = await reader.read();
    if (done) return new Blob(chunks);
    chunks.push(value);
    size += value.length;
  }
  await reader.cancel().catch(() => undefined);
  return undefined;
}

export async function encodeLink(shared: Shared): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify(shared));
  const packed = json.length <= MOST_BYTES && (await transform(json, new CompressionStream('deflate')));
  if (!packed) throw new Error(TOO_LARGE);
  const binary = Array.from(new Uint8Array(await packed.arrayBuffer()), (byte) => String.fromCharCode(byte)).join('');
  const fragment = LINK_PREFIX + btoa(binary).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  if (fragment.length > MOST_LINK_CHARACTERS) throw new Error(TOO_LARGE);
  return fragment;
}

function checkedComparison({ kind, scheme, options }: Comparison): Comparison {
  if (!['time', 'space', 'spaceTime'].includes(kind) || typeof scheme !== 'string' || typeof options !== 'string') {
    throw new TypeError('comparison');
  }
  return { kind, scheme, options };
}

/** A study that this page does not know, as from a later one, gives way to the default. */
function checkedChoice({ study, from, to, within }: Choice): Choice {
  if ([from, to, within].some((text) => text !== undefined && typeof text !== 'string')) throw new TypeError('choice');
  return { study: STUDIES.find((each) => each === study), from, to, within };
}

/** Takes the known keys, with their types checked, and nothing else. */
function checked({ text, comparison, phase, choice }: Shared): Shared {
  if (typeof text !== 'string') throw new TypeError('text');
  return {
    text,
    phase: phase === true,
    ...(comparison !== undefined && { comparison: checkedComparison(comparison) }),
    ...(choice !== undefined && { choice: checkedChoice(choice) }),
  };
}

/** @throws Error with a message for the reader, when the link is damaged or too large. */
export async function decodeLink(fragment: string): Promise<Shared> {
  try {
    if (fragment.length <= MOST_LINK_CHARACTERS) {
      const binary = atob(fragment.slice(LINK_PREFIX.length).replaceAll('-', '+').replaceAll('_', '/'));
      const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
      const json = await transform(packed, new DecompressionStream('deflate'));
      if (json) return checked(JSON.parse(await json.text()));
    }
  } catch (cause) {
    throw new Error(DAMAGED, { cause });
  }
  throw new Error('This link holds more than a link may, so it was not opened. Ask for the problem as a file.');
}
