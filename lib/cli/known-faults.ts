// Wrong results that backends are known for. The addon repairs those that have an example here wherever it can reach
// them, which is not inside a library that was linked to call itself directly.
import { addonWithBackend, type Backend } from '../backend/backend.js';
import { run } from '../call/steps.js';
import { family } from '../routines/family.js';

const [geqrf, geqrfp, getrf, lange] = [family('geqrf'), family('geqrfp'), family('getrf'), family('lange')];

/** The families of which the addon stands in for some member. */
export function repairedRoutines(): string[] {
  const familyOf = (symbol: string): string => /(nrm2|scal)$/.exec(symbol)?.[1] ?? symbol.slice(1);
  const symbols = addonWithBackend().listRepairs();
  return [...new Set(symbols.map((symbol) => familyOf(symbol.replace(/^(cblas|LAPACKE)_|_(k|work)?$/g, ''))))].sort();
}

const near = (got: number, wanted: number): boolean => Math.abs(got / wanted - 1) < 1e-5;

/** What goes wrong, and an example that says whether it goes right. */
const EXAMPLES: Record<string, () => boolean> = {
  'Frobenius norms of very large or small entries, by lange and its kin'() {
    const a = Float32Array.of(4e15, 4e15, 1, 1);
    return near(run(lange('float32', { norm: 'F', m: 2, n: 2, a })), 4e15 * Math.SQRT2);
  },
  'QR and the SVD, where a column falls below 1e-300'() {
    const a = Float64Array.of(0, 3e-301, 4e-301);
    run(geqrf('float64', { m: 3, n: 1, a }));
    return near(Math.abs(a[0]), 5e-301);
  },
  'geqrfp, for a tiny column that is nearly reduced'() {
    const a = Float32Array.of(2 ** -92, 2 ** -114);
    run(geqrfp('float32', { m: 2, n: 1, a }));
    return a.every(Number.isFinite);
  },
  'getrf and gesv, at a subnormal pivot'() {
    // Larger than the matrices that the addon can check from outside.
    const n = 40;
    const a = new Float64Array(n * n);
    a.set([2 ** -1031, 2 ** -1030]);
    run(getrf('float64', { m: n, n, a }));
    return a[1] === 0.5;
  },
};

/** Warns of each fault that is at large in the backend in use. */
export function unrepairedFaults(): string[] {
  return Object.entries(EXAMPLES)
    .filter(([, passes]) => !passes())
    .map(([what]) => `this backend gives wrong results in ${what}. LAPACK_NATIVE_BACKEND chooses another`);
}

/** From OpenBLAS's release notes: the first and last version 0.3.x that has each fault, which no example shows at will. */
const REPORTED: [first: number, last: number, what: string][] = [
  [0, 23, 'dif of the real tgsna is misscaled for a complex pair'],
  [0, 25, 'bbcsd, behind the CS decompositions, reads variables that it has not set'],
  [26, 27, 'the complex scal can be inaccurate'],
  [30, 30, 'a threaded matrix product can be wrong through a race'],
  [0, 33, 'threaded products and LU factorizations have rare races, which setThreads(1) avoids'],
];

/** Warns of the faults that are reported for this version, and that the addon does not repair. */
export function reportedFaults({ name, version }: Pick<Backend, 'name' | 'version'>): string[] {
  const patch = name === 'openblas' ? Number(/^0\.3\.(\d+)/.exec(version)?.[1]) : NaN;
  const faults = REPORTED.filter(([first, last]) => patch >= first && patch <= last).map(([, , what]) => what);
  if (faults.length === 0) return [];
  return [`OpenBLAS ${version} has faults that later versions mend: ${faults.join('; ')}`];
}
