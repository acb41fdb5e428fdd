import { inspect } from 'node:util';
import { BandMatrix, ComplexVector, Matrix } from 'lapack-native';
import { describe, expect, test } from 'vitest';

const rows = [
  [1, 2, 3],
  [4, 5, 6],
];
const i = { re: 0, im: 1 };

describe('Matrix', () => {
  test('from copies into columns, and wrap shares', () => {
    const a = Matrix.from(rows);
    expect([a.rows, a.cols, a.dtype, a.layout, [...a.data]]).toEqual([2, 3, 'float64', 'col', [1, 4, 2, 5, 3, 6]]);
    expect(Matrix.from(a).data).not.toBe(a.data);
    const data = Float32Array.of(1, 2, 3, 4, 5, 6);
    const b = Matrix.wrap(data, 2, 3, { layout: 'row' });
    expect([b.dtype, b.toArray()]).toEqual(['float32', rows]);
    b.set(1, 0, 9);
    expect(data[3]).toBe(9);
  });

  test('the transpose is a view and the adjoint a copy', () => {
    const a = Matrix.from([[1, i]]);
    expect(a.adjoint().toArray()).toEqual([[{ re: 1, im: 0 }], [{ re: 0, im: -1 }]]);
    a.transpose().set(1, 0, 7);
    expect(a.get(0, 1)).toEqual({ re: 7, im: 0 });
  });

  test('a change of layout is right beyond one tile', () => {
    const data = Float64Array.from({ length: 2 * 37 * 70 }, (_, k) => k);
    const a = Matrix.wrap(data, 37, 70, { layout: 'row', dtype: 'complex128' });
    expect(Matrix.from(a, { dtype: 'complex64' }).toArray()).toEqual(a.toArray());
  });

  test('zeros, identity and diagonal', () => {
    expect(Matrix.zeros(1, 2).toArray()).toEqual([[0, 0]]);
    expect([...Matrix.identity(2, { dtype: 'complex64' }).data]).toEqual([1, 0, 0, 0, 0, 0, 1, 0]);
    expect(Matrix.diagonal(Float32Array.of(2, 3)).data).toEqual(Float32Array.of(2, 0, 0, 3));
  });

  test('survives JSON and postMessage', () => {
    for (const a of [Matrix.from(rows).transpose(), Matrix.from([[i, 2]]), BandMatrix.fromDiagonals({ 1: [1, 2] })]) {
      expect(Matrix.from(JSON.parse(JSON.stringify(a))).toArray()).toEqual(a.toArray());
      expect(Matrix.from(structuredClone(a)).toArray()).toEqual(a.toArray());
    }
    const x = ComplexVector.from([i], { dtype: 'complex64' });
    expect(ComplexVector.from(structuredClone(x))).toEqual(x);
  });

  test('prints as a table, without the middle of a large one', () => {
    const small = Matrix.from([
      [1, 1 / 3],
      [-20, 1e-17],
    ]);
    expect(inspect(small)).toBe('Matrix 2×2 float64 [\n    1  0.333333\n  -20     1e-17\n]');
    const lines = inspect(Matrix.identity(500)).split('\n');
    expect([lines.length, lines[1].trim()]).toEqual([13, '1  0  0  0  …  0  0  0  0']);
  });

  test('a detached matrix says so', () => {
    const a = Matrix.from(rows);
    structuredClone(a.data, { transfer: [a.data.buffer as ArrayBuffer] });
    for (const use of [() => a.get(0, 0), () => Matrix.from(a)]) {
      expect(use).toThrow(expect.objectContaining({ code: 'ERR_BUFFER_OWNERSHIP' }));
    }
    expect(inspect(a)).toMatch(/detached/);
  });

  test.each<[() => unknown, RegExp]>([
    [() => Matrix.from(rows).get(2, 0), /0 ≤ i < 2, but got 2/],
    [() => Matrix.from(rows).set(0, 0, i), /must be real in a float64 matrix/],
    [() => Matrix.from([[1, i]], { dtype: 'float64' }), /source\[0\]\[1\] is complex/],
    [() => Matrix.from(rows, { dtype: 'int32' as never }), /dtype must be 'float64'/],
    [() => Matrix.from(rows, { type: 'float32' } as never), /no option 'type'/],
    [() => Matrix.wrap(new Float64Array(5), 2, 3), /must hold 6 numbers.*holds 5/],
    [() => Matrix.wrap(new Float64Array(4), 2, 2, { dtype: 'float32' }), /must be a Float32Array/],
    [() => Matrix.zeros(-1), /rows must be an integer from 0/],
    [() => Matrix.zeros(1e7), /memory/],
    [() => Reflect.construct(Matrix, [rows]), /use Matrix.from/],
    [() => BandMatrix.fromDiagonals({ 0: [1, 2, 3], 1: [1] }), /diagonals\[1\] must have 2 entries/],
    [() => BandMatrix.fromDiagonals({ 0: [1, 2] }).set(0, 1, 1), /outside the band/],
    [() => ComplexVector.wrap(new Float64Array(3)), /pairs/],
  ])('misuse %#', (misuse, message) => expect(misuse).toThrow(message));
});

describe('BandMatrix', () => {
  test("holds its diagonals in LAPACK's band storage", () => {
    const a = BandMatrix.fromDiagonals({ [-1]: [4, 5], 0: [1, 2, 3], 2: [6] });
    expect([a.kl, a.ku, [...a.data]]).toEqual([1, 2, [0, 0, 1, 4, 0, 0, 2, 5, 6, 0, 3, 0]]);
    expect(a.toArray()).toEqual([
      [1, 0, 6],
      [4, 2, 0],
      [0, 5, 3],
    ]);
  });

  test('is promoted to the widest diagonal', () => {
    const a = BandMatrix.fromDiagonals({ 0: Float32Array.of(1, 2), 1: [i] });
    expect([a.dtype, a.get(0, 1), a.get(1, 0)]).toEqual(['complex128', i, { re: 0, im: 0 }]);
  });

  test('may be rectangular, or too large to expand', () => {
    const wide = BandMatrix.zeros({ rows: 1, cols: 4, kl: 0, ku: 1 }).set(0, 1, 5);
    expect(wide.toArray()).toEqual([[0, 5, 0, 0]]);
    expect(inspect(BandMatrix.zeros({ rows: 1e6, cols: 1e6, kl: 0, ku: 0 }))).toMatch(/^BandMatrix 1000000×1000000/);
  });
});

test('a ComplexVector is iterable', () => {
  const x = ComplexVector.from([3, i]);
  expect([x.length, x.dtype, [...x.data], [...x]]).toEqual([2, 'complex128', [3, 0, 0, 1], [{ re: 3, im: 0 }, i]]);
});
