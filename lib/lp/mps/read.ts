import { typedArrayName } from '../../arrays.js';
import { signalOf } from '../../call/signal.js';
import { describe } from '../../error.js';
import { decompressSync } from '../../io/archive/gzip.js';
import { inFile } from '../../io/errors.js';
import { readBytes, type Source, sourceName } from '../../io/source.js';
import { decodeText } from '../../io/text/encoding.js';
import { checkOptions, checkSize, choice, invalid } from '../../matrix/options.js';
import type { MpsFormat } from './fields.js';
import type { MpsProgram } from './model.js';
import { parseText } from './sections.js';

export interface ParseMpsOptions {
  /** By default the file is read as fixed MPS if it can be, and otherwise as free. */
  format?: MpsFormat | undefined;
  /** The most bytes to accept after decompression. */
  maxBytes?: number | undefined;
}

export interface ReadMpsOptions extends ParseMpsOptions {
  signal?: AbortSignal | undefined;
}

function checkParseOptions({ format, maxBytes }: ParseMpsOptions): void {
  if (format !== undefined) choice('format', format, ['fixed', 'free']);
  if (maxBytes !== undefined) checkSize('maxBytes', maxBytes);
}

/**
 * Reads a linear program from an MPS file or stream, fixed or free, gzipped or not.
 *
 * @example
 * ```js
 * import { writeFile } from 'node:fs/promises';
 * import { readMps } from 'lapack-native/lp';
 *
 * await writeFile('plan.mps', 'NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 2\nRHS\n b need 4\nENDATA\n');
 * const { rowNames, b } = await readMps('plan.mps');
 * console.log(rowNames, b); // ['need'] and [4]
 * ```
 */
export async function readMps(source: Source, options?: ReadMpsOptions): Promise<MpsProgram> {
  const { format, maxBytes, signal } = checkOptions('readMps', options, ['format', 'maxBytes', 'signal']);
  checkParseOptions({ format, maxBytes });
  const bytes = await readBytes(source, { maxBytes, signal: signalOf({ signal }) });
  try {
    return parseText(decodeText(bytes), format);
  } catch (error) {
    throw inFile(error, sourceName(source));
  }
}

/**
 * Reads a linear program from the text or the bytes of an MPS file.
 *
 * @example
 * ```js
 * import { parseMps } from 'lapack-native/lp';
 *
 * const text = 'NAME\nROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 2\nRHS\n b need 4\nENDATA\n';
 * const { rowNames, b } = parseMps(text);
 * console.log(rowNames, b); // ['need'] and [4]
 * ```
 */
export function parseMps(input: string | Uint8Array, options?: ParseMpsOptions): MpsProgram {
  const { format, maxBytes } = checkOptions('parseMps', options, ['format', 'maxBytes']);
  checkParseOptions({ format, maxBytes });
  if (typeof input === 'string') return parseText(input.replace(/^\ufeff/, ''), format);
  if (typedArrayName(input) === 'Uint8Array') return parseText(decodeText(decompressSync(input, maxBytes)), format);
  throw invalid('input', `must be a string or a Uint8Array, but got ${describe(input)}`);
}
