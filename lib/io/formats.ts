// Which parser reads a file.
import { LapackError } from '../error.js';
import { Allowance } from './archive/expansion.js';
import { isZip, Zip } from './archive/zip.js';
import { parseCsv } from './csv/read.js';
import { parseError } from './errors.js';
import { refuseArchive } from './foreign.js';
import { parseJson } from './json/read.js';
import { isMat, parseMat } from './mat/read.js';
import { BANNER } from './mtx/header.js';
import { parseMtx } from './mtx/read.js';
import { isNpz, parseNpz } from './npy/archive.js';
import { isNpy } from './npy/header.js';
import { parseNpy } from './npy/read.js';
import type { Format } from './options.js';
import type { Parsed, Reading } from './reading.js';
import { parseBrackets } from './text/brackets.js';
import { parseDisplay } from './text/display.js';
import { stringOf, toUtf8 } from './text/encoding.js';
import { isXlsx, parseXlsx } from './xlsx/read.js';

const JSON_OPENING = /^\s*(?:\{\s*"|\[\s*(?:[-\d[\]{]|"(?:NaN|-?Inf)))/;

/**
 * Archives and MAT-files are known by their signatures. Of the others, the caller's word on the format comes first,
 * then the signs in the content, then the file's name.
 */
export function parseAny(bytes: Uint8Array, options: Reading, named: Format | undefined): Parsed {
  if (bytes.length === 0) throw parseError('it is empty');
  if (isZip(bytes)) return parseArchive(bytes, options);
  if (!isNpy(bytes) && isMat(bytes)) return parseMat(bytes, only('variable', options));
  if ((options.format ?? (isNpy(bytes) ? 'npy' : named)) === 'npy') return parseNpy(bytes, only(undefined, options));

  const text = toUtf8(bytes, options);
  only(undefined, options);
  const opening = stringOf(text, 0, Math.min(text.length, 256));
  const shown = BANNER.test(opening) ? 'mtx' : JSON_OPENING.test(opening) ? 'json' : undefined;
  const format = options.format ?? shown ?? named ?? 'csv';
  if (format === 'mtx') return parseMtx(text, options);
  if (format === 'json') return parseJsonOrPaste(text, named === 'json' || options.format === 'json', options);
  if (shown === 'mtx') throw parseError("this is Matrix Market, not CSV. Pass { format: 'mtx' }", 1);
  return parseBrackets(text, options) ?? parseDisplay(text, options) ?? parseCsv(text, options);
}

function parseArchive(bytes: Uint8Array, options: Reading): Parsed {
  const zip = new Zip(bytes, new Allowance(bytes.length, options.maxBytes));
  if (isXlsx(zip)) return parseXlsx(zip, only('sheet', options));
  return isNpz(zip) ? parseNpz(zip, only('variable', options)) : refuseArchive(zip.names);
}

/** An option that picks a part must not be ignored where the file has no such parts. */
function only(part: 'sheet' | 'variable' | undefined, options: Reading): Reading {
  if (options.sheet !== undefined && part !== 'sheet')
    throw parseError('a sheet is asked for, but this is no workbook');
  if (options.variable !== undefined && part !== 'variable') {
    throw parseError('a variable is asked for, but this is neither .npz nor .mat');
  }
  return options;
}

/** What NumPy prints starts as JSON does. */
function parseJsonOrPaste(text: Uint8Array, declared: boolean, options: Reading): Parsed {
  try {
    return parseJson(text, options);
  } catch (error) {
    const pasted =
      !declared && error instanceof LapackError && error.code === 'ERR_PARSE' && parseBrackets(text, options);
    if (pasted) return pasted;
    throw error;
  }
}
