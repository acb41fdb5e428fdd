import { expect, test } from 'vitest';
import { backendWarnings } from '../../lib/cli/backend-warnings.js';
import { reportedFaults, unrepairedFaults } from '../../lib/cli/known-faults.js';
import { plotSingularValues } from '../../lib/cli/plot/singular-values.js';
import { plotSpectrum } from '../../lib/cli/plot/spectrum.js';
import { asFlags } from '../../lib/cli/report.js';
import { describeDigits } from '../../lib/cli/solution.js';
import { reachOfDiscs } from '../../lib/cli/spectrum-digits.js';

test.each([
  ['openblas', 'Prescott', 'avx2', /OPENBLAS_CORETYPE=Haswell/],
  ['openblas', 'Haswell', 'avx512', /OPENBLAS_CORETYPE=SkylakeX/],
  ['other', '', 'avx2', /reference build/],
  ['openblas', 'Zen', 'avx2', /^$/],
  ['openblas', 'Cooperlake', 'avx512', /^$/],
  ['openblas', 'Nehalem', 'scalar', /^$/],
  ['mkl', '', 'avx512', /^$/],
] as const)('what info says of %s with the kernel %s on %s', (name, kernel, simd, warning) => {
  expect(backendWarnings({ name, kernel, simd }).join()).toMatch(warning);
});

test.each([
  ['openblas', '0.3.21', /tgsna.*bbcsd/],
  ['openblas', '0.3.30', /^[^;]*product can be wrong/],
  ['openblas', '0.3.34', /^$/],
  ['mkl', '0.3.21', /^$/],
] as const)('what info says of the faults of %s %s', (name, version, warning) => {
  expect(reportedFaults({ name, version }).join()).toMatch(warning);
});

test('info finds no known fault at large', () => expect(unrepairedFaults()).toEqual([]));

test("the library's advice becomes flags", () => {
  const advice =
    "{ header: false }, { rowLabels: true }, { decimal: ',' }, { maxBytes: N }, onIllConditioned: 'return'";
  expect(asFlags(advice)).toBe('--no-header, --row-labels, --decimal ",", --max-bytes N, --on-ill-conditioned return');
  expect(asFlags('{ header: false } { maxBytes: 5 }', 'b-')).toBe('--no-b-header --max-bytes 5');
});

test('an eigenvalue in a chain of discs has only the digits that the whole chain has', () => {
  const centres = [0, 10, 2, 1].map((re) => ({ re, im: 0 }));
  expect(reachOfDiscs(centres, Float64Array.of(0.5, 0.25, 0.5, 0.5))).toEqual([2.5, 0.25, 2.5, 1.5]);
});

test('a printed error bound is never below the true one', () => {
  for (let errorBound = 1e-17; errorBound < 1e6; errorBound *= 1.013) {
    const shown = Number(/at most (\S+)/.exec(describeDigits({ digits: 0, errorBound }))[1]);
    if (!(shown >= errorBound && shown < 1.2 * errorBound)) expect.fail(`${errorBound} is shown as ${shown}`);
  }
});

test.each([
  [[]],
  [[0, 0]],
  [[1]],
  [[1, 1 - 2 ** -53]],
  [[1, 1e-20, 0]],
  [[1.7e308, 5e-324]],
  [[5e-324]],
  [[1.7e308, 1.6e308]],
])('every point of %j lies in the frame of its plot', (values: number[]) => {
  const name = 'a<b&c.csv';
  const rank = values.filter((value) => value > 1e-15 * values[0]).length;
  for (const svg of [
    plotSingularValues(values, { name, rank, threshold: 1e-15 * values[0] }),
    plotSpectrum(
      values.map((re, k) => ({ re: k % 2 ? -re : re, im: 0 })),
      name,
    ),
    plotSpectrum(
      values.map((re, k) => ({ re: k % 2 ? -re : re, im: k % 2 ? -re : re })),
      name,
    ),
  ]) {
    expect(svg).not.toMatch(/NaN|Infinity|a<b/);
    const centres = Array.from(svg.matchAll(/cx="(.*?)" cy="(.*?)"/g), ([, x, y]) => [Number(x), Number(y)]);
    expect(centres.filter(([x, y]) => x >= 96 && x <= 690 && y >= 64 && y <= 424)).toHaveLength(values.length);
  }
});
