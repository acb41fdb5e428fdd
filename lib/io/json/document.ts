// JSON text as JavaScript's values.
import { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { COMMA } from '../text/cursor.js';
import { stringOf } from '../text/encoding.js';
import { printable } from '../wording.js';

/** `JSON.parse` ends the process when it fills V8's heap, which a 5000×5000 matrix stays well clear of. */
const MAX_WEIGHT = 2 ** 25;
const [BRACKET, BRACE, COLON] = [91, 123, 58];

/** JavaScript sorts the keys that are integers, such as those of pandas' rows. With this in front they stay in order. */
const KEY_MARK = '\ue000';

/** A string, with the colon after it if it is a key, or one of the words that Python writes for what is not finite. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*){0,4096}"(\s*:)?|NaN|-?Infinity/g;

export type JsonRecord = Record<string, unknown>;

export const isRecord = (value: unknown): value is JsonRecord =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** The keys and values of an object, in the order of the file. */
export const fieldsOf = (record: JsonRecord): [string, unknown][] =>
  Object.keys(record).map((key) => [key[0] === KEY_MARK ? key.slice(1) : key, record[key]]);

export function parseDocument(text: Uint8Array): unknown {
  let weight = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte === COMMA || byte === COLON) weight++;
    else if (byte === BRACKET || byte === BRACE) weight += 3;
  }
  if (weight > MAX_WEIGHT) {
    throw new LapackError(
      'ERR_TOO_LARGE',
      'JSON is limited to about 33 million numbers. Save the matrix as .npy or CSV',
    );
  }
  const source = regular(stringOf(text, 0, text.length));
  try {
    return JSON.parse(source);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    let line = 1;
    for (let at = 0; at < Number(position); at++) if (source[at] === '\n') line++;
    throw parseError(`this is not valid JSON: ${printable(message, 120)}`, position === undefined ? undefined : line);
  }
}

/** The same text with its integer keys marked, Python's bare NaN in quotes, and a record on each line as an array. */
function regular(given: string): string {
  const source = /^\s*\{.*\}[ \r]*\n\s*\{/.test(given) ? `[${given.replace(/\}(?=[ \r]*\n\s*\{)/g, '},')}]` : given;
  if (!/"\d+"\s*:|NaN|Infinity/.test(source)) return source;
  return source.replace(TOKEN, (token, colon) => {
    if (token[0] !== '"') return `"${token}"`;
    return colon && /^"\d+"/.test(token) ? `"${KEY_MARK}${token.slice(1)}` : token;
  });
}
