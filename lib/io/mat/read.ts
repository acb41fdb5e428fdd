// MATLAB's .mat of versions 5 to 7: a header, and then the variables, each of which may be compressed.
import { Allowance } from '../archive/expansion.js';
import { chooseVariable } from '../archive/variables.js';
import { parseError } from '../errors.js';
import type { Parsed, Reading } from '../reading.js';
import { listed, printable, quote } from '../wording.js';
import { CHAR, isNumeric, nameIn, readArray, readArrayHeader, STRUCT } from './array.js';
import { COMPRESSED, damaged, Elements, MATRIX } from './elements.js';

const HEADER = 128;
/** How deep structures are searched for arrays. */
const MAX_DEPTH = 8;
/** Each takes a few hundred bytes of V8's heap. */
const MAX_VARIABLES = 2 ** 17;

/** The header ends with the version, 0x0100, and two letters that show the byte order. */
export const isMat = (bytes: Uint8Array): boolean =>
  ['\0\x01IM', '\x01\0MI'].includes(String.fromCharCode(...bytes.subarray(HEADER - 4, HEADER)));

export function parseMat(bytes: Uint8Array, options: Reading): Parsed {
  const little = bytes[HEADER - 1] === 'M'.charCodeAt(0);
  const { variable } = options;
  const arrays = new Map<string, () => Uint8Array>();
  const others: string[] = [];
  /** The first variable that is neither numbers nor text, and so may hold the data. */
  let container: string | undefined;

  /** Enters an array, or the fields of a structure under names such as Problem.A. */
  function enter(opening: Uint8Array, whole: () => Uint8Array, path: readonly string[]): void {
    if (arrays.size + others.length > MAX_VARIABLES) throw parseError(`it holds more than ${MAX_VARIABLES} variables`);
    if (opening.length === 0) return;
    const header = readArrayHeader(new Elements(opening, little));
    const own = path.length > 0 ? path : [header.name];
    const name = own.join('.');
    // MATLAB keeps the insides of its objects in a variable with no name.
    if (name === '') return;
    if (isNumeric(header)) arrays.set(name, whole);
    else if (header.kind !== STRUCT || header.dimensions.some((size) => size !== 1) || own.length > MAX_DEPTH) {
      others.push(name);
      if (header.kind !== CHAR) container ??= name;
    } else if (variable === undefined || `${variable}.`.startsWith(`${name}.`)) {
      const fields = new Elements(whole(), little);
      readArrayHeader(fields);
      const [length] = fields.numbers();
      const names = fields.next().bytes;
      if (!(Number.isInteger(length) && length > 0) && names.length > 0)
        throw damaged("a structure's fields have no names");
      for (let at = 0; at < names.length; at += length) {
        const field = fields.next().bytes;
        enter(field, () => field, [...own, nameIn(names.subarray(at, at + length))]);
      }
    }
  }

  const allowance = new Allowance(bytes.length, options.maxBytes);
  for (const file = new Elements(bytes.subarray(HEADER), little); !file.done; ) {
    const { type, bytes: stored } = file.next();
    if (type !== MATRIX && type !== COMPRESSED) throw damaged('a variable was expected');
    const { opening, whole } =
      type === MATRIX ? { opening: stored, whole: () => stored } : file.compressed(stored, allowance);
    enter(opening, whole, []);
  }

  const unread =
    variable === undefined ? (arrays.size === 0 ? others : []) : others.filter((name) => name === variable);
  if (unread.length > 0) {
    throw parseError(
      `${listed(unread)} ${unread.length > 1 ? 'are no arrays' : 'is no array'} of numbers. ` +
        'Convert a table with table2array or a cell array with cell2mat, and save that',
    );
  }
  const name = chooseVariable([...arrays.keys()], variable);
  const fact = `read ${quote(name)}, the only array of numbers`;
  if (variable === undefined && container !== undefined) {
    options.onWarning?.(
      `${fact}, and not ${quote(container)}`,
      `; if that is meant, pass { variable: '${printable(name)}' }`,
    );
  } else if (variable === undefined && others.length > 0) options.onNotice?.(fact);
  return readArray(new Elements((arrays.get(name) as () => Uint8Array)(), little), options);
}
