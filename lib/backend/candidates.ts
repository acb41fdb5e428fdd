// Where a LAPACK may be, in the order in which they are tried.

import { delimiter } from 'node:path';
import { existsSync } from './files.js';
import { bundledVersion, prebuiltFile } from './prebuilds.js';

/** Libraries that make a backend when they are opened in this order. */
export interface Candidate {
  source: 'env' | 'system' | 'bundled';
  libraries: string[];
  /** It counts only if it is OpenBLAS or MKL, and the libraries after the first with a LAPACKE are not needed. */
  tunedOnly: boolean;
  /** It does not count if it is an OpenBLAS of a version before this. */
  oldest?: string | undefined;
}

interface SystemLibraries {
  tuned: string[][];
  others: string[][];
}

const LINUX: SystemLibraries = {
  tuned: [
    ['libmkl_rt.so.3'],
    ['libmkl_rt.so.2'],
    ['libmkl_rt.so'],
    ['libopenblasp.so.0'], // Fedora, where the usual name is a build without threads
    ['libopenblas.so.0', 'liblapacke.so.3'],
    ['libopenblas.so.3', 'liblapacke.so.3'], // Alpine
  ],
  others: [['liblapacke.so.3'], ['liblapacke.so']],
};

const SYSTEMS: Partial<Record<NodeJS.Platform, SystemLibraries>> = {
  darwin: {
    tuned: [
      ['libmkl_rt.2.dylib'],
      ['/opt/homebrew/opt/openblas/lib/libopenblas.dylib'],
      ['/usr/local/opt/openblas/lib/libopenblas.dylib'],
      ['libopenblas.dylib'],
    ],
    others: [['liblapacke.dylib']],
  },
  win32: {
    tuned: [['mkl_rt.3.dll'], ['mkl_rt.2.dll'], ['mkl_rt.dll'], ['libopenblas.dll'], ['openblas.dll']],
    others: [['libblas.dll', 'liblapack.dll', 'liblapacke.dll']],
  },
};

const system = SYSTEMS[process.platform] ?? LINUX;

// Each is opened before those that need it. Not every processor has libquadmath, and only the distribution's OpenBLAS,
// which set-up falls back to, comes with the last four.
const BUNDLED = [
  'libquadmath.so.0',
  'libgfortran.so.5',
  'libopenblas.so.0',
  'libblas.so.3',
  'liblapack.so.3',
  'libtmglib.so.3',
  'liblapacke.so.3',
];

/** The candidates under a value of LAPACK_NATIVE_BACKEND. */
export function candidates(setting: string | undefined): Candidate[] {
  const fromSystem = (lists: string[][], tunedOnly: boolean): Candidate[] =>
    lists.map((libraries) => ({ source: 'system', libraries, tunedOnly }));
  const libraries = BUNDLED.map(prebuiltFile).filter((path) => existsSync(path));
  const bundled: Candidate = { source: 'bundled', libraries, tunedOnly: false };
  const tuned = fromSystem(system.tuned, true);
  const others = fromSystem(system.others, false);

  if (!setting) {
    const oldest = libraries.length > 0 ? bundledVersion() : undefined;
    // An older OpenBLAS still serves where the bundled one cannot run.
    return [...tuned.map((candidate) => ({ ...candidate, oldest })), bundled, ...(oldest ? tuned : []), ...others];
  }
  if (setting === 'system') return [...tuned, ...others];
  if (setting === 'bundled') return [bundled];
  return [{ source: 'env', libraries: setting.split(delimiter).filter(Boolean), tunedOnly: false }];
}
