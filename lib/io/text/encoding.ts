// Text in any encoding becomes UTF-8 bytes. Parsers work on those, since a string holds only 512 MiB.
import { constants, isAscii, isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';
import { describe, LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { refuseForeign } from '../foreign.js';
import { formatBytes } from '../limits.js';

/** How to decode text. */
export interface DecodeOptions {
  /** The encoding of a file that has no byte-order mark. */
  encoding?: string | undefined;
  onNotice?: ((message: string) => void) | undefined;
}

const CHUNK = 2 ** 24;
const END_OF_FILE = 0x1a;

/** The text in `bytes` as UTF-8 without a byte-order mark. There is no copy if it is UTF-8 already. */
export function toUtf8(bytes: Uint8Array, { encoding, onNotice }: DecodeOptions = {}): Uint8Array {
  const opening = Buffer.from(bytes.subarray(0, 512)).toString('latin1');
  refuseForeign(opening);

  let name = markedEncoding(opening) ?? encoding ?? unmarkedUtf16(opening);
  if (name === undefined && !isAscii(bytes) && !isUtf8(bytes)) name = 'windows-1252';
  let text = name === undefined || name === 'utf-8' ? bytes : transcode(bytes, name);
  if (text.subarray(0, 4096).includes(0)) throw parseError('this is binary data, where text was expected');
  if (name === 'windows-1252' && encoding === undefined) {
    onNotice?.("the text is not UTF-8 and was read as Windows-1252; if names look wrong, pass { encoding: 'NAME' }");
  }
  while (text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf) text = text.subarray(3);
  return text.at(-1) === END_OF_FILE ? text.subarray(0, -1) : text;
}

/** The text in `bytes` as one string. */
export function decodeText(bytes: Uint8Array, options?: DecodeOptions): string {
  const text = toUtf8(bytes, options);
  return stringOf(text, 0, text.length);
}

/** A stretch of UTF-8 as a string. */
export function stringOf(text: Uint8Array, start: number, end: number): string {
  if (end - start > constants.MAX_STRING_LENGTH) {
    throw new LapackError(
      'ERR_TOO_LARGE',
      `${formatBytes(end - start)} of text in one piece is more than a JavaScript string holds (512 MiB)`,
    );
  }
  return Buffer.from(text.buffer, text.byteOffset + start, end - start).toString();
}

function markedEncoding(opening: string): string | undefined {
  if (opening.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (opening.startsWith('\xff\xfe')) return 'utf-16le';
  return opening.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
}

/** Numbers are ASCII, so in UTF-16 every other byte of them is zero. */
function unmarkedUtf16(opening: string): string | undefined {
  const zeros = [0, 0];
  for (let k = 0; k < opening.length; k++) if (opening[k] === '\0') zeros[k % 2]++;
  if (Math.max(...zeros) < opening.length / 4 || Math.min(...zeros) >= opening.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const decoder = decoderFor(encoding);
  const chunks: Uint8Array[] = [];
  // Streaming also avoids a shortcut in some versions of Node that decodes Windows-1252 as Latin-1.
  for (let at = 0; at < bytes.length; at += CHUNK) {
    chunks.push(Buffer.from(decoder.decode(bytes.subarray(at, at + CHUNK), { stream: true })));
  }
  return Buffer.concat([...chunks, Buffer.from(decoder.decode())]);
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    throw new LapackError(
      'ERR_INVALID_ARGUMENT',
      `encoding must be a name such as 'utf-8', 'windows-1251' or 'shift_jis', but got ${describe(encoding)}`,
      { argument: 'encoding', cause },
    );
  }
}
