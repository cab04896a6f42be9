// resvg writes no resolution into a PNG, and without one a journal's checks take it for 72 dpi.
import { gzipSync } from 'node:zlib';
import { MM_PER_INCH } from './page-size.js';

/** The signature and the chunk IHDR, with which every PNG starts. */
const HEADER_BYTES = 33;
const IN_METRES = 1;

/** A gzip stream ends with the CRC-32 of its data and their length. `zlib.crc32` is missing before Node 20.15. */
function crc32(bytes: Uint8Array): number {
  const stream = gzipSync(bytes);
  return stream.readUInt32LE(stream.length - 8);
}

function bigEndian(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

/** The PNG with a chunk pHYs, which gives its pixels to the metre along each side. */
export function withResolution(png: Uint8Array, dpi: number): Uint8Array {
  const perMetre = bigEndian(Math.round((1000 * dpi) / MM_PER_INCH));
  const data = Buffer.concat([perMetre, perMetre, Buffer.of(IN_METRES)]);
  const named = Buffer.concat([Buffer.from('pHYs'), data]);
  const chunk = [bigEndian(data.length), named, bigEndian(crc32(named))];
  return Buffer.concat([png.subarray(0, HEADER_BYTES), ...chunk, png.subarray(HEADER_BYTES)]);
}
