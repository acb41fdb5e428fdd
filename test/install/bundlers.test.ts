import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { bare, copyOfInstalled, exercise, fail, inPackage, installed, newFolder, succeed, tool } from './support.js';

describe('in an asar archive', () => {
  const asar = createRequire(import.meta.url)(tool('@electron/asar'));

  /**
   * Archives the project. Electron then shows JavaScript the archive as a folder, which the system's loader cannot
   * enter. Here that is a real folder, in which the files that the loader would open are empty.
   */
  async function application(unpack: string): Promise<string> {
    const resources = newFolder();
    const [app, archive] = [join(resources, 'app.asar'), join(resources, 'archive')];
    await asar.createPackageWithOptions(installed(), app, { unpack });
    renameSync(app, archive);
    for (const entry of asar.listPackage(archive)) {
      const { files, link, unpacked } = asar.statFile(archive, entry.slice(1), false);
      if (files || link) continue;
      mkdirSync(dirname(join(app, entry)), { recursive: true });
      const binary = unpacked || /\.(node|so\.\d+)$/.test(entry);
      writeFileSync(join(app, entry), binary ? '' : asar.extractFile(archive, entry.slice(1)));
    }
    rmSync(archive);
    return app;
  }

  it('the binaries are found under app.asar.unpacked', async () => {
    const app = await application('**/node_modules/lapack-native/{prebuilds,build}/**');
    const { source, mapped } = await exercise(['node', 'by-import.mjs'], app);
    expect(source).toBe('bundled');
    expect(mapped.filter((path) => !path.startsWith(inPackage(`${app}.unpacked`)))).toEqual([]);
  });

  it.each(['*.node', 'nothing'])('with %s unpacked, the error names the setting', async (unpack) => {
    expect(await fail(['node', 'by-import.mjs'], await application(unpack), bare())).toContain('asarUnpack');
  });
});

describe.each([
  ['esm', 'by-import.mjs', 'out/bundle.mjs'],
  ['cjs', 'by-require.cjs', 'out/bundle.cjs'],
] as const)('in a bundle that esbuild writes as %s', (format, entry, outfile) => {
  function bundle(external: string[]): string {
    const project = copyOfInstalled();
    // The test's own helper is CommonJS, which an ES bundle could not run.
    const helper = format === 'esm' ? ['./exercise.cjs'] : [];
    const options = { bundle: true, platform: 'node', logLevel: 'error', format, outfile } as const;
    buildSync({ ...options, absWorkingDir: project, entryPoints: [entry], external: [...external, ...helper] });
    renameSync(join(project, 'exercise.cjs'), join(project, 'out', 'exercise.cjs'));
    return project;
  }

  it('it works as an external', async () => {
    expect(await succeed(['node', outfile], bundle(['lapack-native']), bare())).toContain('"source":"bundled"');
  });

  it('it says that it must be one', async () => {
    expect(await fail(['node', outfile], bundle([]), bare())).toContain('--external:lapack-native');
  });
});
