// Small inputs on which other libraries failed their users. The answers come from mpmath at 150 digits.
import * as la from 'lapack-native';
import { expect, test } from 'vitest';
import { expectError } from '../support/errors.js';
import cases from './fixtures/reported-cases.json' with { type: 'json' };

const pair = ({ re, im }: la.Complex): number[] => [re, im];

const operations: Record<string, (a: number[][], b: number[]) => unknown> = {
  cholesky: (a) => la.cholesky(a).l.toArray(),
  det: (a) => la.det(a),
  eig: (a) => [...la.eig(a).values].sort((x, y) => x.im - y.im).map(pair),
  eigh: (a) => [...la.eigh(a).values],
  expm: (a) => la.expm(a).toArray(),
  inv: (a) => la.inv(a).toArray(),
  lstsq: (a, b) => [...la.lstsq(a, b).x],
  pinv: (a) => la.pinv(a).toArray(),
  rank: (a) => la.rank(a),
  solve: (a, b) => [...la.solve(a, b).x],
  sqrtm: (a) => la.Matrix.from(la.sqrtm(a), { dtype: 'complex128' }).toArray().flat().map(pair),
  svd: (a) => [...la.svd(a).s],
};

const flat = (value: unknown): number[] => [value].flat(3) as number[];

test.each(cases)('$id', ({ op, a, b = [], expect: answer, tol }) => {
  const call = () =>
    operations[op](
      a.map((row) => row.map(Number)),
      b,
    );
  if (typeof answer === 'string') {
    return expectError(call, `ERR_${answer.toUpperCase().replaceAll('-', '_')}` as la.ErrorCode);
  }
  const [got, expected] = [flat(call()), flat(answer)];
  expect(got).toHaveLength(expected.length);
  const error = Math.max(...got.map((x, k) => Math.abs(x - expected[k])));
  expect(error).toBeLessThanOrEqual(tol * (Math.max(...expected.map(Math.abs)) || 1));
});
