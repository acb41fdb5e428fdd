// The package beside another addon's BLAS, and beside a second copy of itself.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { backend, LapackError } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { isPinned } from '../../scripts/setup/backend.js';
import { wideOpenBlas } from '../../scripts/setup/distribution.js';
import { cases } from '../support/cases.js';
import { root, runScript } from '../support/child.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();
const fixture = (name) => join(root, 'test/backend/fixtures', name);
const headers = join(dirname(process.execPath), '..', 'include', 'node');
const isolates = process.platform === 'linux' && existsSync(headers) && backend().name !== 'mkl';
// The sanitizers forbid the deep binding that shields a library from global symbols.
const sanitized = /asan/.test(process.env.LD_PRELOAD ?? '');

async function evaluate(script) {
  const { status, stdout, stderr } = await runScript(script);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

/** Builds the other addon on these libraries, of which the last is its LAPACK. */
function guestOn(libraries) {
  const addon = scratch(`${basename(libraries.at(-1))}.node`);
  const paths = [...new Set(libraries.map(dirname))].join(delimiter);
  const link = ['-Wl,-z,lazy,--disable-new-dtags', `-Wl,-rpath,${paths}`, libraries.at(-1)];
  execFileSync('cc', ['-shared', '-fPIC', '-I', headers, fixture('guest.c'), ...link, '-o', addon]);
  return addon;
}

/** Loads the two in this order, and only then uses either. */
async function expectApart(addon, { first, scope }) {
  const [guest, ours] = [`process.dlopen(guest, '${addon}', RTLD_LAZY | RTLD_${scope});`, 'backend();'];
  const found = await evaluate(`import os from 'node:os';
    import { backend } from 'lapack-native';
    import { dgesv, dgetrf } from 'lapack-native/lapack';
    const { RTLD_LAZY, RTLD_LOCAL, RTLD_GLOBAL } = os.constants.dlopen, guest = { exports: {} };
    ${first === 'guest' ? guest + ours : ours + guest}
    const a = () => Float64Array.of(2, 4, 1, 3);
    console.log(JSON.stringify({
      theirs: guest.exports.pivot(),
      ours: [...dgetrf({ m: 2, n: 2, a: a() }).ipiv, ...dgesv({ n: 2, a: a(), b: Float64Array.of(4, 10) }).b],
      global: ['dgetrf_', 'xerbla_', 'zlargv_', 'LAPACKE_dgetrf_work', 'gotoblas'].filter(guest.exports.isGlobal),
      version: backend().version,
    }));`);
  expect(found).toMatchObject({ theirs: 1, ours: [2, 2, 1, 2], version: backend().version });
  if (scope === 'LOCAL') expect(found.global).toEqual([]);
}

function tryToFetch() {
  try {
    return wideOpenBlas();
  } catch (error) {
    if (process.env.CI) throw error;
    return undefined;
  }
}

describe.runIf(isolates)('another addon', () => {
  const wide = isolates ? tryToFetch() : undefined;
  const orders = cases({ first: ['guest', 'ours'], scope: ['LOCAL', 'GLOBAL'] });
  const possible = orders.filter(({ first, scope }) => !(sanitized && first === 'guest' && scope === 'GLOBAL'));

  it.runIf(wide).each(possible)('keeps its OpenBLAS, and we ours: $first first, with $scope symbols', (order) =>
    expectApart(guestOn(wide), order),
  );

  it.runIf(isPinned(process.arch) && backend().source === 'bundled').each(['guest', 'ours'])(
    'may have a library with the name of the bundled one: %s first',
    (first) => {
      const library = scratch('libopenblas.so.0');
      const flags = ['-shared', '-fPIC', '-DILP64', '-DNO_LAPACKE', '-Wl,-soname,libopenblas.so.0'];
      execFileSync('cc', [...flags, fixture('mock-lapack.c'), '-o', library]);
      return expectApart(guestOn([library]), { first, scope: 'LOCAL' });
    },
  );
});

describe('a second copy of the package', () => {
  it.each(['its own', 'the same'])('works beside the first, on %s libraries, and shares its errors', async (kind) => {
    const copy = scratch(kind.replace(' ', '-'));
    mkdirSync(copy);
    for (const path of ['package.json', 'dist', 'build/Release/lapack_native.node']) {
      cpSync(join(root, path), join(copy, path), { recursive: true });
    }
    if (kind === 'the same') symlinkSync(join(root, 'prebuilds'), join(copy, 'prebuilds'));
    else cpSync(join(root, 'prebuilds'), join(copy, 'prebuilds'), { recursive: true });

    const found = await evaluate(`import { createRequire } from 'node:module';
      const copies = ${JSON.stringify([root, copy])}.map((folder) => createRequire(folder + '/'));
      const [A, B] = copies.map((load) => ({ ...load('lapack-native'), ...load('lapack-native/lapack') }));
      const thrown = (call) => { try { call(); } catch (error) { return error; } };
      const n = 120, entry = (_, k) => (k % (n + 1) === 0 ? n : k % 3);
      const system = (H) => H.solve.async(H.Matrix.wrap(Float64Array.from({ length: n * n }, entry), n, n),
        Float64Array.from({ length: n }, (_, i) => entry(0, i)));
      const solved = await Promise.all([A, B, A, B].map(system));
      console.log(JSON.stringify({
        distinct: A.LapackError !== B.LapackError,
        solved: solved.every(({ x }) => x.every((value, i) => Math.abs(value - (i === 0)) < 1e-14)),
        exchanged: [...B.solve(A.Matrix.from([[2, 1], [4, 3]]), [4, 10]).x],
        errors: [[A, B], [B, A]].map(([H, other]) => thrown(() => H.solve([[0]], [1])) instanceof other.LapackError),
        repaired: [A, B].map((H) => H.dgesv({ n: 1, nrhs: 2, a: Float64Array.of(1e-310), b: Float64Array.of(1e-310, 0) }).b[0]),
      }));`);
    expect(found).toEqual({ distinct: true, solved: true, exchanged: [1, 2], errors: [true, true], repaired: [1, 1] });
  });

  it('leaves instanceof as strict as it was', () => {
    class Narrower extends LapackError {}
    const [plain, narrow] = [new LapackError('ERR_PARSE', ''), new Narrower('ERR_PARSE', '')];
    expect([plain instanceof Narrower, narrow instanceof Narrower, narrow instanceof LapackError]).toEqual([
      false,
      true,
      true,
    ]);
    const others = [null, 'LapackError', Object.assign(new Error(), plain), LapackError.prototype];
    expect(others.filter((value) => value instanceof LapackError)).toEqual([]);
  });
});
