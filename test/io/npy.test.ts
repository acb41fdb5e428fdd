import { readFileSync } from 'node:fs';
import { Matrix } from 'lapack-native';
import { parseMatrix, readMatrix, writeMatrix } from 'lapack-native/io';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { scratchFolder } from '../support/scratch.js';
import { hasNumpy, python } from './support.js';

const scratch = scratchFolder();

function npy(descr: string, shape: string, data: number[]): Buffer {
  const header = `{'descr': ${descr}, 'fortran_order': False, 'shape': ${shape}, }\n`;
  return Buffer.from([
    ...Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    header.length,
    0,
    ...Buffer.from(header),
    ...data,
  ]);
}

test('reads vectors, scalars and the shapes of Python 2, at any offset in a buffer', () => {
  const vector = Buffer.concat([Buffer.of(0), npy("'>i2'", '(2L,)', [1, 0, 255, 255])]).subarray(1);
  expect(parseMatrix(vector).toArray()).toEqual([[256], [-1]]);
  expect(parseMatrix(npy("'<f2'", '()', [1, 0])).toArray()).toEqual([[2 ** -24]]);
  expect(parseMatrix(npy("'<f8'", '(0, 3)', []))).toMatchObject({ rows: 0, cols: 3 });
});

test.each<[Buffer, RegExp]>([
  [npy("'|O'", '(1,)', [0]), /Python objects/],
  [npy("'<U3'", '(1,)', [0]), /'<U3'/],
  [npy("'<f16'", '(1,)', [0]), /at most double/],
  [npy("[('a', '<f8')]", '(1,)', [0]), /named fields/],
  [npy("'|u1'", '(1, 1, 1)', [0]), /2 dimensions/],
  [npy("'|u1'", '(-1,)', [0]), /no valid 'shape'/],
  [npy("'<f8'", '(100000, 100000)', [0]), /truncated/],
  [npy("'|u1'", '(1,)', [0, 0]), /more than one array/],
  [npy("'>i8'", '(1,)', [1, 0, 0, 0, 0, 0, 0, 1]), /72057594037927937 is not a double/],
  [npy("'|u1'", '(1,)', [0]).subarray(0, 30), /within its header/],
  [npy("'|u1'", '(1,)', [0]).fill(4, 6, 7), /version/],
])('refusal %#', (bytes, message) => {
  expect(refusal(() => parseMatrix(bytes))).toMatchObject({
    code: 'ERR_PARSE',
    message: expect.stringMatching(message),
  });
});

describe.skipIf(!hasNumpy())('with NumPy', () => {
  test('reads every version, byte order, order and type that it writes', () => {
    const { stdout, stderr } = python(
      `import itertools, numpy as np
types = 'f2 f4 f8 c8 c16 b1 i1 i2 i4 i8 u1 u2 u4 u8'.split()
for code, end, order, version in itertools.product(types, '<>', 'CF', (1, 2, 3)):
    a = np.array([[0, 1, 2], [3, 4, 100]]) * {'f': -.5, 'c': 1 + 2j, 'i': -1}.get(code[0], 1)
    name = f'{code}_{ord(end)}{order}{version}.npy'
    with open(name, 'wb') as file: np.lib.format.write_array(file, a.astype(end + code, order=order), (version, 0))
    print(name)`,
      scratch(),
    );
    const names = stdout.trim().split('\n');
    expect(names, stderr).toHaveLength(14 * 12);
    for (const name of names) {
      const entry = (k: number) =>
        ({ f: -0.5 * k, c: { re: k, im: 2 * k }, i: 0 - k, b: Math.min(k, 1) })[name[0]] ?? k;
      const a = parseMatrix(readFileSync(scratch(name)));
      expect(a.toArray(), name).toEqual([[0, 1, 2].map(entry), [3, 4, 100].map(entry)]);
      const narrow = { f2: 'float32', f4: 'float32', c8: 'complex64', c16: 'complex128' };
      expect(a.dtype).toBe(narrow[name.split('_')[0]] ?? 'float64');
    }
  });

  test('it reads what we write, and we read its text', async () => {
    const rows = [
      [1, 2, 3],
      [4, 5, 0.1],
    ];
    await writeMatrix(scratch('col.npy'), Matrix.from(rows));
    await writeMatrix(scratch('row.npy'), Matrix.from(rows, { dtype: 'complex64' }).transpose());
    await writeMatrix(scratch('vector.npy'), Float32Array.of(1, 2));
    await writeMatrix(scratch('a.csv.gz'), rows);
    const { status, stderr } = python(
      `import numpy as np
a = np.array(${JSON.stringify(rows)})
for got, want in [(np.load('col.npy'), a), (np.load('row.npy'), a.T.astype('c8')), (np.load('vector.npy'), np.float32([1, 2])), (np.loadtxt('a.csv.gz', delimiter=','), a)]:
    assert got.dtype == want.dtype and np.array_equal(got, want), (got, want)
np.savetxt('real.txt', a, header='x y z', footer='end')
np.savetxt('complex.csv', a * (1 - 1j), delimiter=',')`,
      scratch(),
    );
    expect(status, stderr).toBe(0);
    expect((await readMatrix(scratch('real.txt'))).toArray()).toEqual(rows);
    expect((await readMatrix(scratch('complex.csv'))).toArray()).toEqual(
      rows.map((row) => row.map((re) => ({ re, im: -re }))),
    );
  });
});
