import type { Steps } from '../../call/steps.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';

const gemm = family('gemm');

interface ProductOptions {
  /** 'C' takes the adjoint of that factor. */
  transa?: 'N' | 'C';
  transb?: 'N' | 'C';
  /** Where the product goes, in place of new memory. */
  into?: Dense;
  /** The multiple of `into` that is added to it. */
  beta?: number;
}

/** op(A)·op(B), for private column-major matrices of one type. */
export function* product(a: Dense, b: Dense, options: ProductOptions = {}): Steps<Dense> {
  const { transa = 'N', transb = 'N', beta = 0 } = options;
  const [m, k] = transa === 'N' ? [a.rows, a.cols] : [a.cols, a.rows];
  const n = transb === 'N' ? b.cols : b.rows;
  const c = options.into ?? dense(a.dtype, m, n);
  yield* gemm(a.dtype, { transa, transb, m, n, k, alpha: 1, a: a.data, b: b.data, beta, c: c.data });
  return c;
}
