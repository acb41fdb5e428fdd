// A process chooses its backend once, so each choice is made in a child.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { setThreads } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { candidates } from '../../lib/backend/candidates.js';
import { containerQuota, usableCores } from '../../lib/backend/cores.js';
import { bundledVersion } from '../../lib/backend/prebuilds.js';
import { root, runScript } from '../support/child.js';
import { refusal } from '../support/errors.js';
import { scratchFolder } from '../support/scratch.js';

const linux = process.platform === 'linux';
const bundled = candidates('bundled')[0].libraries;
const hasBundled = bundled.length > 0;

const scratch = scratchFolder();
const newFolder = () => mkdtempSync(scratch('case-'));

/** Compiles the mock with these macros, and returns its path. */
function mock(macros: string[] = [], name = 'libmock.so', folder = newFolder(), binding = 'lazy'): string {
  const source = join(root, 'test/backend/fixtures/mock-lapack.c');
  const flags = ['-shared', '-fPIC', `-Wl,-z,${binding}`, ...macros.map((macro) => `-D${macro}`)];
  execFileSync('cc', [...flags, source, '-o', join(folder, name)]);
  return join(folder, name);
}

const openblas = (version: string, kernel: string) => [`OPENBLAS_VERSION="${version}"`, `OPENBLAS_KERNEL="${kernel}"`];

const UNSET = Object.fromEntries(
  ['LAPACK_NATIVE_BACKEND', 'LAPACK_NATIVE_SIMD']
    .concat(['OPENBLAS', 'GOTO', 'OMP', 'MKL'].map((prefix) => `${prefix}_NUM_THREADS`))
    .map((name) => [name, undefined]),
);

/** The value of an expression in a child. `attempt(call)` gives what the call returns, or its error's fields. */
async function evaluate(env: object, expression = 'attempt(backend)', imports = '') {
  const script = `${imports} import { backend, setThreads, solve } from 'lapack-native';
    const attempt = (call) => { try { return call(); } catch (e) { return { ...e, message: e.message }; } };
    console.log(JSON.stringify(${expression}));`;
  const { status, stdout, stderr } = await runScript(script, { env: { ...UNSET, ...env } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

const SOLVED = '{ ...backend(), x: [...solve([[2, 1], [4, 3]], [4, 10]).x] }';

describe.runIf(hasBundled)('LAPACK_NATIVE_BACKEND', () => {
  it('bundled takes the libraries under prebuilds, even beside a tuned one of the system', async () => {
    const LD_LIBRARY_PATH = dirname(mock(['MKL'], 'libmkl_rt.so.2'));
    expect(await evaluate({ LAPACK_NATIVE_BACKEND: 'bundled', LD_LIBRARY_PATH }, SOLVED)).toMatchObject({
      name: 'openblas',
      source: 'bundled',
      version: expect.stringMatching(/^0\.\d+\.\d+$/),
      lapackVersion: expect.stringMatching(/^3\.\d+\.\d+$/),
      threading: 'pthreads',
      libraries: bundled,
      x: [1, 2],
    });
  });

  it('paths are opened in order', async () => {
    const found = await evaluate({ LAPACK_NATIVE_BACKEND: bundled.join(delimiter) }, SOLVED);
    expect(found).toMatchObject({ name: 'openblas', source: 'env', libraries: bundled, x: [1, 2] });
  });

  it("system takes the system's OpenBLAS", async () => {
    const found = await evaluate({ LAPACK_NATIVE_BACKEND: 'system', LD_LIBRARY_PATH: dirname(bundled[0]) }, SOLVED);
    expect(found).toMatchObject({ source: 'system', x: [1, 2] });
  });

  it.each([undefined, ''])("when %j, prefers MKL to the system's OpenBLAS, and that to ours", async (setting) => {
    const LD_LIBRARY_PATH = dirname(mock(openblas('0.9.9', 'Zen'), 'libopenblasp.so.0'));
    const env = { LAPACK_NATIVE_BACKEND: setting, LD_LIBRARY_PATH };
    mock(['NO_LAPACKE'], 'libmkl_rt.so.2', LD_LIBRARY_PATH);
    mock(['NO_LAPACKE'], 'libmkl_rt.so', LD_LIBRARY_PATH);
    expect(await evaluate(env)).toMatchObject({ name: 'openblas', source: 'system', version: '0.9.9' });
    mock(['MKL'], 'libmkl_rt.so.2', LD_LIBRARY_PATH);
    expect(await evaluate(env)).toMatchObject({ name: 'mkl', source: 'system', version: '2024.2' });
  });

  it.each([
    ['0.3.9', 'bundled'],
    [bundledVersion(), 'system'],
    ['0.3.100', 'system'],
  ])("when unset, beside the system's OpenBLAS %s, takes the %s one", async (version, source) => {
    const LD_LIBRARY_PATH = dirname(mock(openblas(version, 'Zen'), 'libopenblasp.so.0'));
    for (const name of ['.so.3', '.so.2', '.so']) writeFileSync(join(LD_LIBRARY_PATH, `libmkl_rt${name}`), '');
    expect(await evaluate({ LD_LIBRARY_PATH })).toMatchObject({ name: 'openblas', source });
    expect(await evaluate({ LD_LIBRARY_PATH, LAPACK_NATIVE_BACKEND: 'system' })).toMatchObject({ version });
  });
});

describe.runIf(linux)('among the libraries of the system', () => {
  /** A search path on which the mock, with these macros, hides every library that the system may have. */
  function system(macros: string[]) {
    const library = readFileSync(mock(macros));
    const LD_LIBRARY_PATH = newFolder();
    for (const name of candidates('system').flatMap(({ libraries }) => libraries)) {
      writeFileSync(join(LD_LIBRARY_PATH, name), library);
    }
    return { LD_LIBRARY_PATH };
  }

  it.runIf(hasBundled)('an untuned one comes after ours, and leaves nothing behind in it', async () => {
    expect(await evaluate(system([]), SOLVED)).toMatchObject({ source: 'bundled', x: [1, 2] });
  });

  it('an untuned one serves when it is asked for', async () => {
    const found = await evaluate({ ...system([]), LAPACK_NATIVE_BACKEND: 'system' });
    expect(found).toMatchObject({ name: 'other', source: 'system', lapackVersion: '3.7.1' });
  });

  it('a failure lists each that was tried, and says what to install', async () => {
    const { code, message } = await evaluate({ ...system(['NO_LAPACKE']), LAPACK_NATIVE_BACKEND: 'system' });
    expect(code).toBe('ERR_BACKEND');
    for (const { libraries } of candidates('system')) {
      expect(message).toContain(`\n  ${libraries.join(', ')}: it has no LAPACKE`);
    }
    expect(message).toMatch(/To install one:\n.*openblas/i);
  });
});

describe.runIf(linux)('a library that is named', () => {
  it.each([
    ['does not exist', () => scratch('absent.so'), /No such file/],
    ['is not a library', () => join(root, 'LICENSE'), /invalid ELF header|Exec format/],
    ['has no LAPACKE', () => mock(['NO_LAPACKE']), /no LAPACKE/],
    ['has no LAPACK behind its LAPACKE', () => mock(['NO_FORTRAN']), /undefined symbol|symbol not found/],
    ['has 64-bit integers', () => mock(['ILP64']), /64-bit integers/],
    ['has 64-bit integers and no ilaver', () => mock(['ILP64', 'NO_ILAVER']), /64-bit integers/],
    ['has 64-bit integers under other names', () => mock(['NO_FORTRAN', 'NO_LAPACKE', 'SUFFIXED']), /64-bit integers/],
  ])('and %s is refused by name, with no fall-back', async (_, make, reason) => {
    const path = make();
    const twice = '[attempt(backend), attempt(() => solve([[2, 1], [4, 3]], [4, 10]))]';
    for (const { code, message } of await evaluate({ LAPACK_NATIVE_BACKEND: path }, twice)) {
      expect(code).toBe('ERR_BACKEND');
      expect(message.split('\n').find((line) => line.startsWith(`  ${path}: `))).toMatch(reason);
    }
  });

  it.each(['lazy', 'now'])('and does not name the LAPACK before it finds that one, bound %s', async (binding) => {
    const lapacke = mock(['NO_FORTRAN', 'NO_POTRF'], 'liblapacke.so', newFolder(), binding);
    const env = { LAPACK_NATIVE_BACKEND: [mock(['NO_LAPACKE']), lapacke].join(delimiter) };
    const imports = "import { dgetrf } from 'lapack-native/lapack';";
    expect(await evaluate(env, 'dgetrf({ m: 1, n: 1, a: Float64Array.of(0) }).info', imports)).toBe(1);
  });

  it('and lacks routines throws for those alone', async () => {
    const calls = `[
      attempt(() => dgetri({ n: 1, a: Float64Array.of(4), ipiv: Int32Array.of(1) })),
      attempt(() => dpotrf({ uplo: 'L', n: 1, a: Float64Array.of(4) })),
      await dpotrf.async({ uplo: 'L', n: 1, a: Float64Array.of(4) }).catch((error) => error),
      attempt(() => solve([[2, 1], [4, 3]], [4, 10], { accuracy: 'fast', structure: 'qr' })),
      dgetrf({ m: 1, n: 1, a: Float64Array.of(0) }),
    ]`;
    const imports = "import { dgetrf, dgetri, dpotrf } from 'lapack-native/lapack';";
    expect(await evaluate({ LAPACK_NATIVE_BACKEND: mock() }, calls, imports)).toMatchObject([
      { code: 'ERR_UNSUPPORTED', routine: 'dgetri' },
      // Its wrapper is there, with nothing behind it.
      { code: 'ERR_UNSUPPORTED', routine: 'dpotrf' },
      { code: 'ERR_UNSUPPORTED', routine: 'dpotrf' },
      { code: 'ERR_UNSUPPORTED' },
      { info: 1 },
    ]);
  });
});

const cpuHas = (flag: string) => linux && new RegExp(`\\b${flag}\\b`).test(readFileSync('/proc/cpuinfo', 'utf8'));

// The variable is changed only for a mock.
describe.runIf(cpuHas('avx2'))("OpenBLAS's kernel", () => {
  it.each([
    ['0.3.21', 'Prescott', undefined, cpuHas('avx512vl') ? 'SkylakeX' : 'Haswell'],
    ['0.3.21', 'Prescott', 'Prescott', 'Prescott'],
    ['0.3.20', 'Cooperlake', undefined, 'Haswell'],
    ['0.3.21', 'Cooperlake', undefined, 'Cooperlake'],
  ])('in %s, which chooses %s, with OPENBLAS_CORETYPE %s, is %s', async (version, own, variable, kernel) => {
    const env = { LAPACK_NATIVE_BACKEND: mock(openblas(version, own)), OPENBLAS_CORETYPE: variable };
    const found = await evaluate(env, '[backend().kernel, process.env.OPENBLAS_CORETYPE]');
    expect(found).toEqual([kernel, variable ?? null]);
  });
});

describe('LAPACK_NATIVE_SIMD', () => {
  const widest = process.arch === 'arm64' ? 'neon' : cpuHas('avx512f') ? 'avx512' : cpuHas('avx2') ? 'avx2' : 'scalar';
  it.runIf(linux).each([
    [undefined, widest],
    ['avx512', widest],
    ['avx2', widest === 'avx512' ? 'avx2' : widest],
    ['scalar', 'scalar'],
  ])('set to %s gives %s', async (LAPACK_NATIVE_SIMD, simd) => {
    expect(await evaluate({ LAPACK_NATIVE_SIMD }, SOLVED)).toMatchObject({ simd, x: [1, 2] });
  });
});

describe('threads', () => {
  const env = { LAPACK_NATIVE_BACKEND: 'bundled' };

  it.runIf(hasBundled)('default to the usable cores, and follow setThreads', async () => {
    const counts = '[backend().threads, ...[1, 3].map((count) => (setThreads(count), backend().threads))]';
    const [initial, ...later] = await evaluate(env, counts);
    // The library has a limit of its own.
    expect(Math.min(initial, 64)).toBe(Math.min(usableCores(), 64));
    expect(later).toEqual([1, 3]);
  });

  it.runIf(hasBundled).each(['OPENBLAS_NUM_THREADS', 'OMP_NUM_THREADS'])('default to %s', async (name) => {
    expect(await evaluate({ ...env, [name]: '1' }, `[backend().threads, process.env.${name}]`)).toEqual([1, '1']);
  });

  it.runIf(linux)('default to MKL_NUM_THREADS on MKL', async () => {
    const mkl = { LAPACK_NATIVE_BACKEND: mock(['MKL']), MKL_NUM_THREADS: '5' };
    expect(await evaluate(mkl, '[backend().threads, (setThreads(2), backend().threads)]')).toEqual([5, 2]);
  });

  it.runIf(hasBundled && availableParallelism() > 1)("default to the container's quota", async () => {
    const container = `import fs from 'node:fs';
      const files = { '/proc/self/cgroup': '0::/\\n', '/sys/fs/cgroup/cpu.max': '150000 100000\\n' };
      for (const name of ['existsSync', 'readFileSync']) {
        const real = fs[name];
        fs[name] = (path, ...rest) => files[String(path).replace(/\\/+/g, '/')] ?? real(path, ...rest);
      }`;
    // A module of its own, since the package takes these functions as it loads.
    const first = `import "data:text/javascript,${encodeURIComponent(container)}";`;
    expect(await evaluate(env, 'backend().threads', first)).toBe(1);
  });

  it.each([
    ['none', { 'proc/self/cgroup': '0::/', 'sys/fs/cgroup/cpu.max': 'max 100000' }, Infinity],
    [
      'a parent, in version 2',
      { 'proc/self/cgroup': '0::/a/b', 'sys/fs/cgroup/a/cpu.max': '250 100', 'sys/fs/cgroup/a/b/cpu.max': '400 100' },
      2.5,
    ],
    [
      'version 1',
      {
        'proc/self/cgroup': '5:memory:/x\n3:cpu,cpuacct:/docker/x',
        'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us': '300000',
        'sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us': '100000',
      },
      3,
    ],
  ])('the quota is read from %s', (_, files, quota) => {
    const folder = newFolder();
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), `${text}\n`);
    }
    expect(containerQuota(folder)).toBe(quota);
  });

  it.each([0, -1, 1.5, NaN, '2', undefined])('setThreads refuses %o', (count) => {
    expect(refusal(() => setThreads(count))).toMatchObject({ code: 'ERR_INVALID_ARGUMENT', argument: 'count' });
  });
});
