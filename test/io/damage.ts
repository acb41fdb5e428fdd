// Random damage to a file, after which the readers must give a matrix or a LapackError.
import { LapackError } from 'lapack-native';
import { type Format, parseMatrix } from 'lapack-native/io';
import { pick, type Random } from '../support/random.js';

export const below = (random: Random, n: number): number => Math.floor(random() * n);

export function about<T>(content: string | Buffer, check: () => T): T {
  try {
    return check();
  } catch (cause) {
    const text = typeof content === 'string' ? content : content.toString('latin1');
    throw new Error(`on ${JSON.stringify(text)}: ${(cause as Error).message}`, { cause });
  }
}

const TOKENS = [
  ...',;\t "\n\r#%-+.eEdij()[]{}:09\0',
  '−',
  '\ufeff',
  '\xff',
  '1e999',
  '99999999999',
  '4294967297',
  'nan',
  '""',
  'sep=',
  'symmetric',
  'hermitian',
  'complex',
  'pattern',
  '>',
  'O',
  'null',
  '<c>',
  '</row>',
  '&#x110000;',
  '&constructor;',
  '__proto__',
  '...',
];

export function damaged(random: Random, file: Buffer): Buffer {
  let bytes = file;
  for (let edits = 1 + below(random, 5); edits > 0; edits--) {
    const at = below(random, bytes.length + 1);
    const from = below(random, bytes.length);
    const insert = pick(random, [
      Buffer.from(pick(random, TOKENS)),
      Buffer.of(below(random, 256)),
      bytes.subarray(from, from + 20),
      Buffer.of(),
    ]);
    const removed = pick(random, [0, 0, 1, insert.length, insert.length, 8, bytes.length]);
    bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + removed)]);
  }
  return bytes;
}

/** Damage that keeps the length, and so leaves most of a binary format's structure standing. */
export function overwritten(random: Random, file: Buffer): Buffer {
  const bytes = Buffer.from(file);
  for (let edits = 1 + below(random, 3); edits > 0; edits--) {
    bytes[below(random, bytes.length)] = pick(random, [
      below(random, 20),
      48 + below(random, 10),
      127,
      255,
      below(random, 256),
    ]);
  }
  return bytes;
}

export function survives(random: Random, bytes: Buffer, format?: Format): void {
  const options = pick(random, [
    {},
    {},
    {},
    { format },
    { header: true },
    { header: false },
    { rowLabels: true },
    { decimal: ',' as const },
    { delimiter: ' ' },
    { skipRows: 1 },
    { skipFooter: 1 },
    { columns: [1] },
  ]);
  about(bytes, () => {
    try {
      const a = parseMatrix(bytes, { ...options, maxElements: 1e5 });
      if (a.rows > 0 && a.cols > 0) a.get(a.rows - 1, a.cols - 1);
    } catch (error) {
      if (!(error instanceof LapackError)) throw error;
    }
  });
}
