// OpenBLAS copies some strided vectors into a buffer of a fixed size, and writes past its end if they are too long.
import { backend } from '../backend/backend.js';
import { argumentError, type Place } from './faults.js';

const BUFFER_BYTES = (process.arch === 'x64' ? 127 : 31) * 2 ** 20;

/** `place` is the increment or leading dimension, and `sharing` is how many vectors the buffer must hold at once. */
export function assertBuffered(place: Place, length: number, elementBytes: number, sharing: number): void {
  const most = Math.floor(BUFFER_BYTES / sharing / elementBytes);
  if (length <= most || backend().name !== 'openblas') return;
  const problem = `spreads out a vector of ${length} elements, and OpenBLAS can gather at most ${most}`;
  const remedy = place.name.startsWith('inc') ? 'Pass a contiguous copy' : 'Work with the transpose';
  throw argumentError(place, `${problem}. ${remedy}`, 'ERR_TOO_LARGE');
}
