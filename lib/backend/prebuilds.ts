// The binaries that come with the package, and whether they can run here.
import { existsSync, readFileSync } from './files.js';
import { archived, binaryFile } from './package-root.js';

export const PLATFORM = `${process.platform}-${process.arch}`;

export function prebuiltFile(name: string): string {
  return binaryFile('prebuilds', PLATFORM, name);
}

function recorded(file: string): Partial<Record<string, string>> {
  const path = prebuiltFile(file);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {};
}

/** The oldest glibc on which they run, if they were built for one. */
const glibcNeeded = (): string | undefined => recorded('requirements.json').glibc;

/** That of the bundled OpenBLAS. */
export const bundledVersion = (): string | undefined => recorded('backend.json').version;

function runsOnMusl(): boolean {
  try {
    return process.platform === 'linux' && readFileSync('/proc/self/maps', 'latin1').includes('/ld-musl-');
  } catch {
    return false;
  }
}

let musl: boolean | undefined;

/** Why they must not even be tried: musl's loader may accept them, and crash later. */
export function prebuiltObstacle(): string | undefined {
  musl ??= runsOnMusl();
  const glibc = musl ? glibcNeeded() : undefined;
  return glibc && `it needs glibc ${glibc} or later, and this system has musl`;
}

/** Puts the loader's reason for refusing one of them in a user's terms. */
export function explainRefusal(reason: string): string {
  if (archived && reason.match(/\.asar[\\/]/)) return `${reason}. ${UNPACK}`;
  const glibc = /version .GLIBC_[\d.]+. not found/.test(reason) && glibcNeeded();
  if (!glibc) return reason;
  const report = process.report?.getReport() as { header?: { glibcVersionRuntime?: string } } | undefined;
  const present = report?.header?.glibcVersionRuntime ?? 'an older one';
  return `it needs glibc ${glibc} or later, and this system has ${present}`;
}

const UNPACK =
  'A library inside an asar archive cannot be opened: have the packager unpack ' +
  '**/node_modules/lapack-native/{prebuilds,build}/** (asarUnpack in electron-builder, asar.unpack in Electron Forge)';
