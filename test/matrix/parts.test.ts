import { BandMatrix, ComplexVector, eig, Matrix } from 'lapack-native';
import { parseMatrix } from 'lapack-native/io';
import { describe, expect, test } from 'vitest';
import { givenBand, integers, layouts, parts } from '../linalg/arithmetic/support.js';
import { abs, column } from '../support/dense.js';
import { expectError } from '../support/errors.js';
import { precisions, realOf } from '../support/precisions.js';

const i = { re: 0, im: 1 };
const ranges: [start?: number, end?: number][] = [[], [1], [-2], [1, -1], [3, 2], [undefined, 2], [-99, Infinity]];

describe.each(precisions)('$dtype', (p) => {
  test.each([
    [0, 2],
    [1, 1],
    [4, 6],
    [70, 3],
  ])('the parts of %i×%i, in each storage', (m, n) => {
    const full = integers(p, m, n);
    const stored = [
      ...layouts(p, full).map((x) => [x, full] as const),
      [givenBand(p, full, 2, 1), full.band(2, 1)] as const,
    ];
    for (const [x, a] of stored) {
      const rows = x.toArray();
      for (const [r, c] of ranges.flatMap((r) => ranges.map((c) => [r, c]))) {
        expect(JSON.stringify(x.slice(r, c))).toBe(JSON.stringify(rows.slice(...r).map((row) => row.slice(...c))));
      }
      expect([parts(x.T), parts(x.adjoint()), parts(x.column(n - 1))]).toEqual([
        parts(a.T),
        parts(a.H),
        parts(a.column(n - 1)),
      ]);
      if (m > 0) expect(parts(x.row(m - 1))).toEqual(parts(a.T.column(m - 1)));
      for (const k of [-3, -1, 0, 1, 2, 9]) expect(parts(x.diagonal(k))).toEqual(parts(column(a.diagonal(k))));
      const mapped = x.map((z, i, j) => Math.round(abs(z)) + 100 * i + j);
      expect(parts(mapped)).toEqual(parts(a.map((z, i, j) => Math.round(abs(z)) + 100 * i + j)));
      if (m > 0) expect([mapped.dtype, x.map((z) => z).dtype]).toEqual([realOf(p).dtype, p.dtype]);
    }
  });
});

test('parts are copies', () => {
  const a = Matrix.from([[1], [2]]);
  for (const data of [a.slice().data, a.column(0), a.row(0), a.diagonal(), a.map((x) => x).data]) data.fill(0);
  expect(a.toArray()).toEqual([[1], [2]]);
});

test('a slice of a band is a band, unless that is larger than a full matrix', () => {
  const a = BandMatrix.fromDiagonals({ 0: new Float64Array(200_000).fill(1) });
  expect(a.slice([1, -1], [2])).toMatchObject({ rows: 199_998, kl: 1, ku: 0 });
  expect(a.slice([-2])).toMatchObject({ rows: 2, layout: 'col' });
});

test.each<[Matrix, unknown[][]]>([
  // From the manual of scipy.linalg.
  [
    Matrix.toeplitz([1, 2, 3], [9, 4, 5, 6]),
    [
      [1, 4, 5, 6],
      [2, 1, 4, 5],
      [3, 2, 1, 4],
    ],
  ],
  [
    Matrix.circulant([1, 2, 3]),
    [
      [1, 3, 2],
      [2, 1, 3],
      [3, 2, 1],
    ],
  ],
  [
    Matrix.hankel([1, 17, 99]),
    [
      [1, 17, 99],
      [17, 99, 0],
      [99, 0, 0],
    ],
  ],
  [
    Matrix.hankel([1, 2], [4, 7, 8]),
    [
      [1, 2, 7],
      [2, 7, 8],
    ],
  ],
  [
    Matrix.companion([1, -10, 31, -30]),
    [
      [10, -31, 30],
      [1, 0, 0],
      [0, 1, 0],
    ],
  ],
  [
    Matrix.hilbert(2),
    [
      [1, 1 / 2],
      [1 / 2, 1 / 3],
    ],
  ],
  [
    Matrix.toeplitz([2, i]),
    [
      [2, { re: 0, im: -1 }],
      [i, 2],
    ],
  ],
  [Matrix.toeplitz([], [1]), []],
  [
    Matrix.vandermonde([0, 3]),
    [
      [1, 0],
      [1, 3],
    ],
  ],
  [Matrix.vandermonde([i], 3), [[1, i, -1]]],
  [
    Matrix.fromFunction(2, 2, (r, c) => (r > c ? i : r - c)),
    [
      [0, -1],
      [i, 0],
    ],
  ],
  [
    Matrix.block([
      [[[1]], [[2, i]]],
      [
        Matrix.from([
          [4, 7],
          [5, 8],
        ]).T,
        [[6], [9]],
      ],
    ]),
    [
      [1, 2, i],
      [4, 5, 6],
      [7, 8, 9],
    ],
  ],
  [
    Matrix.blockDiagonal([[[1], [2]], Matrix.zeros(0, 1), BandMatrix.fromDiagonals({ 1: [3] })]),
    [
      [1, 0, 0, 0],
      [2, 0, 0, 0],
      [0, 0, 0, 3],
      [0, 0, 0, 0],
    ],
  ],
])('constructor %#', (a, rows) =>
  expect([a.rows, parts(a)]).toEqual([rows.length, parts(Matrix.from(rows as number[][]))]),
);

test('constructors keep the precision of their arguments, unless asked for another', () => {
  const x = Float32Array.of(1, 2);
  const a = Matrix.circulant(x);
  const made = [
    Matrix.hankel(x),
    Matrix.toeplitz(x, [1]),
    Matrix.block([[a, a]]),
    Matrix.hilbert(1, { dtype: 'complex64' }),
  ];
  expect(made.map(({ dtype }) => dtype)).toEqual(['float32', 'float64', 'float32', 'complex64']);
  expect(a.map(() => i).dtype).toBe('complex64');
});

test('the eigenvalue of a complex companion matrix is the root', () => {
  expect(parts(eig(Matrix.companion([i, 2])).values)).toEqual([0, 2]);
});

test('JSON keeps NaN and Inf', () => {
  const values = [Number.NaN, Infinity, -Infinity, 1];
  const z = ComplexVector.wrap(Float64Array.from(values));
  for (const a of [Matrix.from([values]), Matrix.diagonal(z), BandMatrix.fromDiagonals({ 0: values })]) {
    const text = JSON.stringify({ a });
    expect(Matrix.from(JSON.parse(text).a)).toEqual(Matrix.from(a));
    expect(parseMatrix(JSON.stringify(a)).toArray()).toEqual(a.toArray());
    expect(a.toJSON()).toEqual(a.toArray());
  }
  expect(ComplexVector.from(JSON.parse(JSON.stringify(z)))).toEqual(z);
});

test('a file is read as the type that is asked for', () => {
  expect(parseMatrix('0.1,2', { dtype: 'float32' }).data).toEqual(Float32Array.of(0.1, 2));
  expect([...parseMatrix('1,2', { dtype: 'complex128' }).data]).toEqual([1, 0, 2, 0]);
  const band = '%%MatrixMarket matrix coordinate complex general\n9000 9000 2\n1 1 1 0\n3 2 1 1\n';
  expect(parseMatrix(band, { dtype: 'complex64' })).toMatchObject({ dtype: 'complex64', kl: 1 });
  expectError(() => parseMatrix(band, { dtype: 'float64' }), 'ERR_INVALID_ARGUMENT', /matrix\[2\]\[1\] is complex/);
});

const a = Matrix.zeros(2, 3);
test.each<[() => unknown, RegExp]>([
  [() => a.slice(0 as never, 1 as never), /rows must be a range \[start, end\], but got 0/],
  [() => a.slice([], [0, 1, 2] as never), /cols must be a range \[start, end\], but got 3 numbers/],
  [() => a.slice([0.5]), /rows\[0\] is 0.5/],
  [() => a.row(2), /0 ≤ i < 2/],
  [() => a.column(-1), /0 ≤ j < 3/],
  [() => a.diagonal(0.5), /k must be an integer/],
  [() => a.map((() => {}) as never), /f\[0\]\[0\] must be a number/],
  [() => Matrix.fromFunction(1, 1, 0 as never), /f must be a function/],
  [() => Matrix.block([[a, a.T]]), /blocks\[0\]\[1\] must have 2 rows, as blocks\[0\]\[0\] has, but is 3×2/],
  [() => Matrix.block([[a], [a.T]]), /blocks\[1\] must have 3 columns in all, as blocks\[0\] has, but has 2/],
  [() => Matrix.block([a] as never), /blocks\[0\] must be an array of matrices/],
  [() => Matrix.companion([0, 1]), /must not be 0/],
  [() => Matrix.companion([1]), /at least 2/],
  [() => Matrix.from([['1']] as never), /convert it with Number/],
  [() => Matrix.from(JSON.parse('[[null]]')), /replace it with NaN/],
  [() => parseMatrix('1', { dtype: 'int32' as never }), /dtype must be 'float64'/],
])('misuse %#', (misuse, message) => expectError(misuse, 'ERR_INVALID_ARGUMENT', message));

test('the options of a constructor may stand in the place of an argument that is left out', () => {
  for (const name of ['toeplitz', 'hankel', 'vandermonde'] as const) {
    const make = Matrix[name] as (x: number[], options?: object) => Matrix;
    const a = make([2, 3], { dtype: 'float32' });
    expect([a.dtype, a.toArray()]).toEqual(['float32', make([2, 3]).toArray()]);
    expectError(() => make([2, 3], { type: 'float32' }), 'ERR_INVALID_ARGUMENT', /no option 'type'/);
  }
});
