// Square systems in full storage: solved once, and with kept factors.
import { type DType, lu, solve } from 'lapack-native';
import type { Bench } from '../harness/bench.js';
import { type Kind, peerOf, type System, solves, systemOf } from '../problems/systems.js';

type Result = { x: { data: ArrayLike<number> } | ArrayLike<number>; digits?: number };

/** A real right-hand side with one column is passed as a vector, as a user would. */
const givenOf = ({ b }: System) => (b.cols === 1 && b.dtype.startsWith('float') ? b.data : b);

const checkOf =
  (system: System, leastDigits: number) =>
  ({ x, digits = 0 }: Result): boolean =>
    digits >= leastDigits && solves(system, 'data' in x ? x.data : x);

interface Row {
  name: string;
  target: number;
  n: number;
  kind?: Kind;
  dtype?: DType;
  columns?: number;
  fast?: boolean;
}

const DTYPES: DType[] = ['float64', 'float32', 'complex128', 'complex64'];

const ROWS: Row[] = [
  ...[16, 64, 250, 1000].flatMap((n) =>
    (['general', 'definite'] as const).flatMap((kind) =>
      DTYPES.map((dtype) => ({ name: `solve, ${kind} ${dtype}, ${n}×${n}`, target: 1, n, kind, dtype })),
    ),
  ),
  { name: 'solve, general float64, 2000×2000', target: 0.65, n: 2000 },
  { name: 'solve, general float64, 4000×4000', target: 0.55, n: 4000 },
  { name: 'solve, condition 1e10, 2000×2000', target: 1.3, n: 2000, kind: 'ill-conditioned' },
  { name: 'solve, 100 right-hand sides, 1000×1000', target: 1.35, n: 1000, columns: 100 },
  { name: 'solve, triangular, 2000×2000', target: 2, n: 2000, kind: 'triangular' },
  { name: "solve, triangular, 'fast', 2000×2000", target: 1, n: 2000, kind: 'triangular', fast: true },
];

const FAST = { accuracy: 'fast' } as const;

export default async function (bench: Bench): Promise<void> {
  for (const { name, target, n, kind = 'general', dtype = 'float64', columns = 1, fast } of ROWS) {
    if (!bench.wants(name)) continue;
    const system = systemOf(n, kind, dtype, columns);
    const [a, b] = [system.a, givenOf(system)];
    const digits = fast ? 0 : columns > 1 || a.data instanceof Float32Array ? 6 : 14;
    const ours = { run: (): Result => solve(a, b, fast ? FAST : undefined), check: checkOf(system, digits) };
    await bench.ratio({ name, target, ours, peer: peerOf(system, kind) });
  }
  for (const n of [100, 1000]) {
    for (const fast of [false, true]) {
      const name = `lu(A).solve, ${fast ? "'fast', " : ''}${n}×${n}`;
      if (!bench.wants(name)) continue;
      const system = systemOf(n, 'general');
      const [factors, b, peer] = [lu(system.a), givenOf(system), peerOf(system, 'general')];
      await bench.ratio({
        name,
        target: fast || n < 1000 ? 1 : 4,
        ours: { run: (): Result => factors.solve(b, fast ? FAST : undefined), check: checkOf(system, fast ? 0 : 14) },
        peer: {
          ...peer,
          setup: `${peer.setup}; f = S.lu_factor(a)`,
          python: 'x = S.lu_solve(f, b, check_finite=False)',
        },
      });
    }
  }
}
