import { readdirSync } from 'node:fs';
import { BandMatrix, Matrix } from 'lapack-native';
import { parseMatrix, readMatrix, writeMatrix } from 'lapack-native/io';
import { expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { scratchFolder } from '../support/scratch.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { python } from './support.js';

const scratch = scratchFolder();
const file = (kind: string, body: string): string => `%%MatrixMarket matrix ${kind}\n${body.replaceAll('/', '\n')}\n`;
const z = (re: number, im: number) => ({ re, im });

test.each<[string, string, unknown]>([
  [
    'coordinate real general',
    '2 3 2/1 3 1.5/2 1 -2',
    [
      [0, 0, 1.5],
      [-2, 0, 0],
    ],
  ],
  ['coordinate real general', '1 1 3/1 1 1/1 1 2/1 1 .5D1', [[8]]],
  [
    'coordinate integer symmetric',
    '2 2 3/1 1 1/2 1 2/2 1 3',
    [
      [1, 5],
      [5, 0],
    ],
  ],
  [
    'coordinate real symmetric',
    '2 2 1/1 2 7',
    [
      [0, 7],
      [7, 0],
    ],
  ],
  [
    'coordinate real symmetric',
    '3 3 2/1 2 7/3 1 4',
    [
      [0, 7, 4],
      [7, 0, 0],
      [4, 0, 0],
    ],
  ],
  [
    'coordinate real skew-symmetric',
    '2 2 1/2 1 3',
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    'coordinate pattern symmetric',
    '2 2 2/1 1/2 1',
    [
      [1, 1],
      [1, 0],
    ],
  ],
  [
    'coordinate complex hermitian',
    '2 2 2/1 1 1 0/2 1 2 3',
    [
      [z(1, 0), z(2, -3)],
      [z(2, 3), z(0, 0)],
    ],
  ],
  [
    'coordinate complex symmetric',
    '2 2 1/2 1 2 3',
    [
      [z(0, 0), z(2, 3)],
      [z(2, 3), z(0, 0)],
    ],
  ],
  [
    'coordinate complex skew-symmetric',
    '2 2 1/2 1 2 3',
    [
      [z(0, 0), z(-2, -3)],
      [z(2, 3), z(0, 0)],
    ],
  ],
  ['coordinate real general', '2 1 0', [[0], [0]]],
  [
    'array real general',
    '2 2/1/2/3/4',
    [
      [1, 3],
      [2, 4],
    ],
  ],
  ['array real general', '0 0', []],
  [
    'array real symmetric',
    '2 2/1/2/3',
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    'array integer skew-symmetric',
    '3 3/1/2/3',
    [
      [0, -1, -2],
      [1, 0, -3],
      [2, 3, 0],
    ],
  ],
  [
    'array complex hermitian',
    '2 2/1 0/2 3/4 0',
    [
      [z(1, 0), z(2, -3)],
      [z(2, 3), z(4, 0)],
    ],
  ],
  ['COORDINATE Real General', '% note//  1\t1  1 \r/% more/ 1 1 −0.1-100 % last/', [[-1e-101]]],
])('%s: %j', (kind, body, expected) => {
  expect(parseMatrix(file(kind, body)).toArray()).toEqual(expected);
});

test.each<[string, string, number | undefined, RegExp]>([
  ['coordinate quaternion general', '1 1 0', 1, /field must be one of/],
  ['coordinate real', '1 1 0', 1, /symmetry.*missing/],
  ['array pattern general', '1 1', 1, /coordinate format/],
  ['coordinate real general', '2 2', 2, /3 integers/],
  ['coordinate real general', '2 -2 1', 2, /3 integers/],
  ['coordinate real symmetric', '2 3 0', 2, /square/],
  ['coordinate real general', '2 2 1/0 1 5', 3, /row must be an integer from 1 to 2/],
  ['coordinate real general', '2 2 1/1 3 5', 3, /column must be/],
  ['coordinate real general', '2 2 1/1.5 1 5', 3, /row must be/],
  ['coordinate real general', '2 2 1/1 1 1,500', 3, /decimal mark is a point/],
  ['coordinate real general', '2 2 1/1 1 5x', 3, /'5x'/],
  ['coordinate real general', '2 2 1/1 1 5 6', 3, /goes on/],
  ['coordinate complex general', '2 2 1/1 1 5.000', 3, /needs 4 numbers/],
  ['coordinate real general', '2 2 2/1 1 5.0000000', 3, /ends after 1/],
  ['coordinate real general', '2 2 1/1 1 5/2 2 5', 4, /there is more/],
  ['coordinate real skew-symmetric', '2 2 1/1 1 5', 3, /diagonal/],
  ['coordinate real symmetric', '2 2 2/1 2 5/2 1 5', undefined, /both \(1, 2\) and \(2, 1\)/],
  ['coordinate real general', '9 9 4000000000/1 1 5', 2, /truncated/],
  ['array real general', '100000 100000/1', 2, /truncated/],
])('refuses %s: %j', (kind, body, line, message) => {
  const error = refusal(() => parseMatrix(file(kind, body)));
  expect([error.code, error.line]).toEqual(['ERR_PARSE', line]);
  expect(error.message).toMatch(message);
});

test.each(['100000 100000 2/1 100000 1/100000 1 1', '4000000000 4000000000 1/1 1 1', '0 99999999999 0'])(
  '%j is too large',
  (body) => {
    expect(refusal(() => parseMatrix(file('coordinate real general', body))).code).toBe('ERR_TOO_LARGE');
  },
);

test('a large file with a narrow band never becomes dense, nor when it is written', async () => {
  const n = 30_000;
  const lines = Array.from({ length: n }, (_, k) => `${k + 1} ${k + 1} 2${k > 0 ? `/${k + 1} ${k} -1` : ''}`);
  const a = parseMatrix(file('coordinate real symmetric', `${n} ${n} ${2 * n}/${n} 1 0/${lines.join('/')}`));
  expect(a).toBeInstanceOf(BandMatrix);
  expect([a.data.length, a.get(7, 7), a.get(7, 8), a.get(8, 7), a.get(7, 9)]).toEqual([3 * n, 2, -1, -1, 0]);
  await writeMatrix(scratch('band.mtx'), a);
  expect(Buffer.from((await readMatrix(scratch('band.mtx'))).data.buffer).equals(Buffer.from(a.data.buffer))).toBe(
    true,
  );
  await expect(writeMatrix(scratch('band.csv'), a)).rejects.toMatchObject({ code: 'ERR_TOO_LARGE' });
  expect(parseMatrix(file('coordinate real general', '9 9 1/1 1 1'))).toBeInstanceOf(Matrix);
});

test('the collected matrices read as SciPy reads them', async ({ skip }) => {
  skip(
    !hasShared || python('import importlib.util as u; assert u.find_spec("scipy")').status !== 0,
    'needs the shared data and SciPy',
  );
  const folder = sharedPath('data', 'matrices');
  const names = readdirSync(folder);
  for (const name of names) await writeMatrix(scratch(`${name}.npy`), await readMatrix(`${folder}/${name}`));
  const { stdout, stderr } = python(
    `import numpy, scipy.io, scipy.sparse
for name in ${JSON.stringify(names)}:
    print(numpy.array_equal(scipy.sparse.coo_matrix(scipy.io.mmread(${JSON.stringify(folder)} + '/' + name)).toarray(), numpy.load(name + '.npy')))`,
    scratch(),
  );
  expect(stdout + stderr).toBe('True\n'.repeat(names.length));
});
