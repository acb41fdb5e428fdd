// A determinant as a product of numbers that are each in range.
import type { Complex } from '../../call/arrays.js';
import type { Steps } from '../../call/steps.js';
import { assertFiniteBand, type Band, bandIndex, forEachColumn } from '../../matrix/band.js';
import { assertFinite, copyOf, type Dense, dense, transposed, writable } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus, quotient } from './complex.js';

const detscale = family('detscale');
const gbtrf = family('gbtrf');
const geqrf = family('geqrf');
const getrf = family('getrf');

/** The determinant is 2^`exponent` times the product of `factors`. */
export interface Factors {
  factors: Complex[];
  exponent: number;
}

function signedPivots(pivots: Complex[], ipiv: Int32Array): Complex[] {
  return pivots.map((z, i) => (ipiv[i] === i + 1 ? z : { re: -z.re, im: -z.im }));
}

export function* fullFactors(given: Dense): Steps<Factors> {
  assertFinite(given, 'A');
  const a = writable(given.layout === 'col' ? given : transposed(given));
  const { rows: n, dtype } = a;
  const exponent = yield* detscale(dtype, { n, a: a.data });
  // Pivots can grow like 2ⁿ. From the order at which that overflows, A is kept for QR, which has no growth.
  const lu = n > (a.data.BYTES_PER_ELEMENT === 4 ? 64 : 512) ? copyOf(a) : a;
  const { ipiv } = yield* getrf(dtype, { m: n, n, a: lu.data });
  const pivots = diagonalOf(lu);
  if (pivots.every((z) => Number.isFinite(modulus(z)))) return { factors: signedPivots(pivots, ipiv), exponent };
  const { tau } = yield* geqrf(dtype, { m: n, n, a: a.data });
  // A reflector I − τ·v·vᴴ has the determinant −τ/τ̄.
  const reflectors = diagonalOf(dense(dtype, 1, n, tau), 0, 1).filter((z) => modulus(z) > 0);
  const signs = reflectors.map(({ re, im }) => quotient({ re, im }, { re: -re, im }));
  return { factors: [...diagonalOf(a), ...signs], exponent };
}

export function* bandFactors(a: Band): Steps<Factors> {
  assertFiniteBand(a, 'A');
  const { rows: n, kl, ku, dtype } = a;
  const width = widthOf(dtype);
  // Each row is scaled to a largest entry near 1, and the factor needs kl more diagonals.
  const sizes = new Float64Array(n);
  forEachColumn(a, (_, first, from, count) => {
    for (let k = 0; k < count; k++) {
      const i = first + Math.floor(k / width);
      sizes[i] = Math.max(sizes[i], Math.abs(a.data[from + k]));
    }
  });
  const exponents = sizes.map((size) => (size === 0 ? 0 : Math.min(1023, Math.floor(Math.log2(size)))));
  const scales = exponents.map((e) => 2 ** e);
  const lu = dense(dtype, 2 * kl + ku + 1, n);
  const shape = { ...a, ku: kl + ku };
  forEachColumn(a, (j, first, from, count) => {
    const to = bandIndex(shape, first, j) * width;
    for (let k = 0; k < count; k++) lu.data[to + k] = a.data[from + k] / scales[first + Math.floor(k / width)];
  });
  const { ipiv } = yield* gbtrf(dtype, { m: n, n, kl, ku, ab: lu.data });
  const factors = signedPivots(diagonalOf(lu, kl + ku, lu.rows), ipiv);
  return { factors, exponent: exponents.reduce((sum, e) => sum + e, 0) };
}
