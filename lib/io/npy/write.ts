import { endianness } from 'node:os';
import { expandBand, isBand } from '../../matrix/band.js';
import type { Entries } from '../entries.js';
import { formatHeader } from './header.js';

const CODES = { float32: 'f4', float64: 'f8', complex64: 'c8', complex128: 'c16' };
const CHUNK = 2 ** 24;

/** The data goes out as it lies in memory, and the header says how that is. */
export function* npyPieces({ stored, isVector }: Entries): Generator<Uint8Array> {
  const { rows, cols, dtype, layout, data } = isBand(stored) ? expandBand(stored) : stored;
  yield formatHeader({
    descr: (endianness() === 'LE' ? '<' : '>') + CODES[dtype],
    fortranOrder: layout === 'col' && rows > 1 && cols > 1,
    shape: isVector ? [rows] : [rows, cols],
  });
  for (let at = 0; at < data.byteLength; at += CHUNK) {
    yield new Uint8Array(data.buffer, data.byteOffset + at, Math.min(CHUNK, data.byteLength - at));
  }
}
