/** The nodes and weights of the m-point Gauss–Legendre rule on [0, 1], by Newton's method on the polynomial Pₘ. */
export function gaussLegendre(m: number): { node: number; weight: number }[] {
  return Array.from({ length: m }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (m + 0.5));
    let slope = 0;
    for (let iteration = 0; iteration < 6; iteration++) {
      let [previous, p] = [1, x];
      for (let k = 2; k <= m; k++) [previous, p] = [p, ((2 * k - 1) * x * p - (k - 1) * previous) / k];
      slope = (m * (x * p - previous)) / (x * x - 1);
      x -= p / slope;
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}
