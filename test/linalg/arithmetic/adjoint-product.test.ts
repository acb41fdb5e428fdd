import { kron, Matrix, matmul } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { expectClose, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { precisions } from '../../support/precisions.js';
import { given, plain } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const tall = randomMatrices(p, 61).general(150, 33);

  test('the product of a matrix and its adjoint is exactly Hermitian', async () => {
    const expected = tall.H.times(tall);
    for (const a of [given(p, tall), given(p, tall.T).T]) {
      for (const product of [matmul(a.adjoint(), a), await matmul.async(a.adjoint(), a)].map(plain)) {
        expectClose(p, product, expected);
        expect(product.minus(product.H).norm()).toBe(0);
      }
    }
  });

  test('a factor that differs from the adjoint in its last entry is multiplied as it is', () => {
    const [a, b] = [given(p, tall.H), given(p, tall)];
    b.data[b.data.length - 1] += 1;
    expectClose(p, plain(matmul(a, b)), plain(a).times(plain(b)));
  });
});

test('one matrix too many is not taken for options', () => {
  const a = Matrix.identity(2);
  expectError(() => kron(a, a, a as never), 'ERR_INVALID_ARGUMENT', /matrix in the place of its options/);
});
