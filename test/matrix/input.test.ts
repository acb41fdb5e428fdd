import { runInNewContext } from 'node:vm';
import Complex128Array from '@stdlib/array-complex128';
import stdlib from '@stdlib/ndarray-base-ctor';
import { Matrix } from 'lapack-native';
import * as math from 'mathjs';
import { MatrixTransposeView, Matrix as MlMatrix } from 'ml-matrix';
import ndarray from 'ndarray';
import { expect, test } from 'vitest';
import { assertFinite } from '../../lib/matrix/dense.js';
import { promote } from '../../lib/matrix/dtype.js';
import { denseOf, operandOf } from '../../lib/matrix/input.js';

const rows = [
  [1, 0, 3],
  [4, 5, 6],
];
const flat = rows.flat();
const padded = Float64Array.of(9, 6, 9, 5, 9, 4, 9, 3, 9, 0, 9, 1);

test.each<[string, unknown, string]>([
  ['typed rows', rows.map((row) => Float32Array.from(row)), 'float32'],
  ['mixed rows', [Float32Array.from(rows[0]), Int8Array.from(rows[1])], 'float64'],
  ['another realm', runInNewContext('[[1, 0, 3], Float64Array.of(4, 5, 6)]'), 'float64'],
  ['ml-matrix', new MlMatrix(rows), 'float64'],
  ['an ml-matrix view', new MatrixTransposeView(new MlMatrix(rows).transpose()), 'float64'],
  ['mathjs dense', math.matrix(rows), 'float64'],
  ['mathjs sparse', math.sparse(rows), 'float64'],
  ['ndarray', ndarray(Float32Array.from(flat), [2, 3]), 'float32'],
  ['ndarray on an Array', ndarray(flat, [2, 3]), 'float64'],
  ['ndarray of integers', ndarray(Int32Array.of(1, 4, 0, 5, 3, 6), [3, 2]).transpose(1, 0), 'float64'],
  ['a reversed, strided ndarray', ndarray(padded, [2, 6]).step(-1, -2), 'float64'],
  ['stdlib', stdlib('float32', Float32Array.of(9, 1, 4, 0, 5, 3, 6), [2, 3], [1, 2], 1, 'column-major'), 'float32'],
  ['stdlib generic', stdlib('generic', flat, [2, 3], [3, 1], 0, 'row-major'), 'float64'],
  ['a reversed, strided stdlib', stdlib('float64', padded, [2, 3], [-6, -2], 11, 'row-major'), 'float64'],
])('reads %s', (_, input, dtype) => {
  const a = Matrix.from(input as number[][]);
  expect([a.toArray(), a.dtype]).toEqual([rows, dtype]);
});

test('reads complex matrices', () => {
  const expected = [[{ re: 1, im: 0 }], [{ re: 2, im: 3 }]];
  const entries = [[1], [math.complex(2, 3)]];
  const buffer = new Complex128Array([2, 3, 9, 9, 1, 0]);
  const strided = stdlib('complex128', buffer, [2, 1], [-2, 1], 2, 'row-major');
  for (const input of [entries, math.matrix(entries), math.sparse(entries), strided]) {
    expect(Matrix.from(input).toArray()).toEqual(expected);
  }
});

test('borrows contiguous data', () => {
  const a = denseOf(ndarray(padded, [4, 3]).lo(1, 0).hi(2, 3), 'A');
  expect([a.borrowed, a.layout, a.data.byteOffset, a.data.length]).toEqual([true, 'row', 24, 6]);
  expect(a.data.buffer).toBe(padded.buffer);
  expect(operandOf(padded, 'b').data).toBe(padded);
});

test('reads vectors', () => {
  const column = ndarray(Float64Array.of(1, 9, 2, 9), [2, 2]).pick(null, 0);
  for (const input of [[1, 2], Uint8Array.of(1, 2), BigInt64Array.of(1n, 2n), math.matrix([1, 2]), column]) {
    expect(operandOf(input, 'b')).toMatchObject({ isVector: true, rows: 2, data: Float64Array.of(1, 2) });
  }
});

test('keeps the shape of empty matrices', () => {
  const shapes = [[], [[], []], new MlMatrix(0, 3), ndarray(new Float64Array(), [3, 0]), math.matrix()].map((input) => {
    const a = denseOf(input, 'A');
    return `${a.rows}×${a.cols}`;
  });
  expect(shapes).toEqual(['0×0', '2×0', '0×3', '3×0', '0×0']);
});

test.each<[unknown, RegExp]>([
  [[[1, 2], [3]], /row 0 has 2 entries and row 1 has 1/],
  [[[1, null]], /A\[0\]\[1\] must be a number or \{ re, im \}, but got null/],
  [[[1], ['2']], /A\[1\]\[0\].*but got '2'/],
  [[new Array(1)], /A\[0\]\[0\].*undefined/],
  [[[2n ** 53n + 1n]], /cannot hold exactly/],
  [[[1], null], /A\[1\] is null/],
  [[1, 2], /must be a matrix, but got a vector of length 2/],
  [null, /but got null/],
  [padded, /vector of length 12/],
  [math.matrix([[math.bignumber(1)]]), /A\[0\]\[0\]/],
  [ndarray(padded, [2, 2, 3]), /has 3/],
  [ndarray(padded, [4, 4]), /must lie in its 12 elements/],
])('refuses bad input %#, naming the place', (input, message) => {
  expect(() => denseOf(input, 'A')).toThrow(message);
  expect(() => denseOf(input, 'A')).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT', argument: 'A' }));
});

test('names a non-finite entry in either layout', () => {
  const a = Matrix.from(rows, { dtype: 'complex128' }).set(0, 2, { re: 0, im: Number.NaN });
  expect(() => assertFinite(denseOf(a, 'A'), 'A')).toThrow('A[0][2] holds NaN');
  expect(() => assertFinite(denseOf(a.transpose(), 'A'), 'A')).toThrow('A[2][0] holds NaN');
  expect(() => assertFinite(operandOf([1, -Infinity], 'b'), 'b')).toThrow('b[1] holds -Infinity');
});

test('promotion never rounds', () => {
  expect(promote('float64', 'complex64')).toBe('complex128');
  expect(promote('float32', 'complex64')).toBe('complex64');
  expect(promote('float32', 'float64')).toBe('float64');
});

test('the exact numbers of mathjs are not rounded unasked, and the message has the way out', () => {
  for (const entry of [math.fraction(1, 3), math.bignumber('0.1')]) {
    expect(() => denseOf(math.matrix([[entry]]), 'A')).toThrow(/A\[0\]\[0\].*convert it with Number\(\)/);
  }
});

test('other libraries take our results in the ways that the manual gives', () => {
  const a = Matrix.from([
    [1, 2, 3],
    [4, 5, 6],
  ]).T;
  const z = a.map((re) => ({ re, im: 1 }));
  const toComplex = ({ re, im }: { re: number; im: number }): math.Complex => math.complex(re, im);
  expect(new MlMatrix(a.toArray()).mmul(MlMatrix.columnVector(a.row(0))).to1DArray()).toEqual([17, 22, 27]);
  expect(math.multiply(math.matrix(a.toArray()), math.matrix([...a.row(0)])).toArray()).toEqual([17, 22, 27]);
  expect(math.sum(math.matrix(z.toArray().map((row) => row.map(toComplex))))).toEqual(math.complex(21, 6));
  expect(Matrix.from(ndarray(a.data, [a.rows, a.cols], [a.cols, 1])).toArray()).toEqual(a.toArray());
});
