// Arithmetic on complex scalars.
import type { Complex } from '../arrays.js';

export const modulus = (z: Complex): number => Math.hypot(z.re, z.im);

export function times(x: Complex, y: Complex): Complex {
  return { re: x.re * y.re - x.im * y.im, im: x.re * y.im + x.im * y.re };
}

/** x/y, by way of y's direction so that no square overflows. */
export function quotient(x: Complex, y: Complex): Complex {
  const size = modulus(y);
  const { re, im } = times(x, { re: y.re / size, im: -y.im / size });
  return { re: re / size, im: im / size };
}
