// The installed package at work, on a machine with no compiler and no LAPACK.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CONDA, condaTool } from '../../scripts/setup/conda.js';
import { pthreadsBuild } from '../../scripts/setup/distribution.js';
import { bare, exercise, inPackage, installed, NODE_VERSIONS, newFolder, otherNode, succeed, tool } from './support.js';

function expectOnlyBundled(report: { source: string; mapped: string[] }, platform = 'linux-x64'): void {
  expect(report).toMatchObject({ name: 'openblas', source: 'bundled' });
  const folder = inPackage(installed(), 'prebuilds', platform);
  expect(report.mapped).toContain(join(folder, 'lapack_native.node'));
  expect(report.mapped.filter((path) => !path.startsWith(folder))).toEqual([]);
}

function problem(): string[] {
  const folder = newFolder();
  writeFileSync(join(folder, 'a.csv'), '4,1\n1,3\n');
  writeFileSync(join(folder, 'b.csv'), '6\n7\n');
  return ['solve', join(folder, 'a.csv'), join(folder, 'b.csv'), '--json'];
}

describe.each([
  ...NODE_VERSIONS.map((version) => [`Node ${version}`, [otherNode(version)]]),
  ['Bun', [tool('@oven/bun-linux-x64-baseline/bin/bun'), '--no-install']],
  ['Deno', [tool('@deno/linux-x64-glibc/deno'), 'run', '--allow-all']],
])('%s', (_, runtime) => {
  const env = () => ({ ...bare(), HOME: newFolder(), DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' });

  const missing = runtime[0].startsWith(CONDA) && !condaTool();

  it.skipIf(missing).each(['by-import.mjs', 'by-require.cjs'])('runs %s', async (program) => {
    expectOnlyBundled(await exercise([...runtime, program], installed(), env()));
  });

  it.skipIf(missing)('runs the command', async () => {
    const command = [...runtime, inPackage(installed(), 'dist', 'cli.js'), ...problem()];
    expect((await exercise(command, installed(), env())).x).toEqual([1, 2]);
  });
});

describe.each(['29', '30'])('Jest %s runs every entry point', (version) => {
  it.each([
    ['with no configuration', []],
    ['in the jsdom environment', [`--env=${tool(`jest-jsdom-${version}`)}`]],
  ])('%s', async (_, flags) => {
    const command = ['node', tool(`jest-${version}/bin/jest.js`), '--runInBand', '--silent', '--json', ...flags];
    const report = await exercise(command, installed(), { ...bare(), TMPDIR: newFolder() });
    expect(report).toMatchObject({ success: true, numPassedTestSuites: 2 });
  });
});

it('npx finds the command', async () => {
  expect((await exercise(['npx', '--no', 'lapack-native', ...problem()], installed())).x).toEqual([1, 2]);
});

it.each(['avx512', 'avx2', 'scalar'])('the kernels up to %s are right', async (LAPACK_NATIVE_SIMD) => {
  await succeed(['node', 'kernels.mjs'], installed(), { ...bare(), LAPACK_NATIVE_SIMD });
});

// CI must have the emulator and the cross compiler.
const emulates = (program: string) => process.env.CI || existsSync(`/usr/bin/${program}`);

// A variable that names a kernel for the real processor does not fit an emulated one.
const emulated = () => ({ ...bare(), OPENBLAS_CORETYPE: undefined });

describe.runIf(emulates('qemu-x86_64'))('an emulated x64', () => {
  it.each([
    ['without AVX', 'Nehalem', { simd: 'scalar', kernel: 'Nehalem' }],
    ['newer than OpenBLAS', 'max,vendor=GenuineIntel,family=6,model=255', { kernel: 'Haswell' }],
  ])('%s gets kernels that fit it', async (_, cpu, expected) => {
    const command = ['/usr/bin/qemu-x86_64', '-cpu', cpu, process.execPath, 'kernels.mjs'];
    expect(await exercise(command, installed(), emulated())).toMatchObject(expected);
  });
});

const hasArm64 = process.env.CI || existsSync(inPackage(installed(), 'prebuilds', 'linux-arm64'));

describe.runIf(emulates('qemu-aarch64') && hasArm64)('an emulated arm64', () => {
  const node = tool('node-arm64/bin/node');
  const arm64 = ['/usr/bin/qemu-aarch64', '-cpu', 'neoverse-n1', '-L', '/usr/aarch64-linux-gnu', node];

  it('runs every entry point', async () => {
    expectOnlyBundled(await exercise([...arm64, 'by-import.mjs'], installed(), emulated()), 'linux-arm64');
  });

  it("passes the command's self-check", async () => {
    const info = [...arm64, inPackage(installed(), 'dist', 'cli.js'), 'info'];
    expect(await succeed(info, installed(), emulated())).toMatch(/self-check +passed/);
  });

  it('has none of the known faults on the bundled OpenBLAS', async () => {
    expect(await exercise([...arm64, 'faults.mjs'], installed(), emulated())).toMatchObject({ kernel: 'neoversen1' });
  });

  it("has none on the distribution's either, whose nrm2 fails on this processor", async () => {
    const env = { ...emulated(), LAPACK_NATIVE_BACKEND: pthreadsBuild('arm64').join(':') };
    expect(await exercise([...arm64, 'faults.mjs'], installed(), env)).toMatchObject({ source: 'env' });
  });

  it.each(['neon', 'scalar'])('has %s kernels that are right', async (simd) => {
    const env = { ...emulated(), LAPACK_NATIVE_SIMD: simd };
    expect(await exercise([...arm64, 'kernels.mjs'], installed(), env)).toMatchObject({ simd });
  });
});
