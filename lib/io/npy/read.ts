import { Matrix } from '../../matrix/matrix.js';
import { dtypeOfCode, IS_LITTLE_ENDIAN, readNumbers } from '../binary-numbers.js';
import { parseError } from '../errors.js';
import { checkElements } from '../limits.js';
import type { ParseOptions } from '../options.js';
import { quote } from '../wording.js';
import { readHeader } from './header.js';

export function parseNpy(bytes: Uint8Array, { maxElements }: ParseOptions): { matrix: Matrix } {
  const { descr, fortranOrder, shape, start } = readHeader(bytes);
  const code = descr.replace(/^[<>|=]/, '');
  const dtype = dtypeOfCode(code);
  if (!dtype) {
    const what = code.startsWith('O') ? 'pickled Python objects, which are never loaded' : `of type ${quote(descr)}`;
    throw parseError(`the elements must be numbers of at most double precision, but are ${what}. Save a.astype(float)`);
  }
  if (shape.length > 2) throw parseError(`a matrix has at most 2 dimensions, but the shape is (${shape.join(', ')})`);
  const [rows = 1, cols = 1] = shape;
  const size = Number(code.slice(1));
  const [needed, given] = [rows * cols * size, bytes.length - start];
  if (needed !== given) {
    const reason = needed > given ? 'the file is truncated' : 'the file holds more than one array';
    throw parseError(
      `the shape (${shape.join(', ')}) takes ${needed} bytes, but ${given} follow: ${reason}, or its header is wrong`,
    );
  }
  checkElements(rows, cols, rows * cols, maxElements);

  const little = descr[0] === '<' || (descr[0] !== '>' && IS_LITTLE_ENDIAN);
  const data = readNumbers(bytes.subarray(start), code, little);
  return { matrix: Matrix.wrap(data, rows, cols, { dtype, layout: fortranOrder ? 'col' : 'row' }) };
}
