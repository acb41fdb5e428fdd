// The data elements of a level 5 MAT-file, as MathWorks' "MAT-File Format" has them: a type, a length, and the data.
import { constants, inflateSync } from 'node:zlib';
import type { FloatArray } from '../../arrays.js';
import type { LapackError } from '../../error.js';
import type { Allowance } from '../archive/expansion.js';
import { readNumbers } from '../binary-numbers.js';
import { parseError } from '../errors.js';

export const [MATRIX, COMPRESSED] = [14, 15];

/** The types of numbers, by NumPy's names. */
const CODES = [undefined, 'i1', 'u1', 'i2', 'u2', 'i4', 'u4', 'f4', undefined, 'f8', undefined, undefined, 'i8', 'u8'];

const TAG = 8;
/** So many compressed bytes hold a variable's name and size, and cannot expand beyond a megabyte. */
const OPENING = 1024;

export const damaged = (how: string): LapackError => parseError(`the MAT-file is damaged or truncated: ${how}`);

export interface Element {
  readonly type: number;
  readonly bytes: Uint8Array;
}

/** Steps through a run of elements. */
export class Elements {
  readonly little: boolean;
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array, little: boolean) {
    this.bytes = bytes;
    this.little = little;
  }

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  private word(at: number): number {
    if (at + 4 > this.bytes.length) throw damaged('it ends within an element');
    return new DataView(this.bytes.buffer, this.bytes.byteOffset).getUint32(at, this.little);
  }

  next(): Element {
    const first = this.word(this.at);
    // Up to four bytes of data may share the tag, whose first word then holds the length too.
    const isSmall = first >>> 16 > 0;
    const [type, length] = isSmall ? [first & 0xffff, first >>> 16] : [first, this.word(this.at + 4)];
    const start = this.at + (isSmall ? 4 : TAG);
    if (start + length > this.bytes.length || (isSmall && length > 4)) throw damaged('it ends within an element');
    this.at = type === COMPRESSED ? start + length : this.at + TAG * Math.ceil((start + length - this.at) / TAG);
    return { type, bytes: this.bytes.subarray(start, start + length) };
  }

  numbers({ type, bytes }: Element = this.next()): FloatArray {
    const code = CODES[type];
    if (code === undefined || bytes.length % Number(code[1]) !== 0) throw damaged('numbers were expected');
    return readNumbers(bytes, code, this.little);
  }

  /** What a compressed variable starts with, and a function that inflates all of it. */
  compressed(bytes: Uint8Array, allowance: Allowance): { opening: Uint8Array; whole: () => Uint8Array } {
    const start = inflate(bytes.subarray(0, OPENING), { finishFlush: constants.Z_SYNC_FLUSH });
    const tag = new Elements(start, this.little);
    if (tag.word(0) !== MATRIX) throw damaged('a variable was expected');
    const size = TAG + tag.word(4);
    const whole = (): Uint8Array => {
      allowance.spend(size);
      const options = { maxOutputLength: size + TAG, chunkSize: Math.min(size + constants.Z_MIN_CHUNK, 2 ** 24) };
      return new Elements(inflate(bytes, options), this.little).next().bytes;
    };
    return { opening: start.subarray(TAG, size), whole };
  }
}

function inflate(bytes: Uint8Array, options: Parameters<typeof inflateSync>[1]): Uint8Array {
  try {
    return inflateSync(bytes, options);
  } catch (error) {
    throw damaged((error as Error).message);
  }
}
