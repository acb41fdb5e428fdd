// What to install, in the words of this system's package manager.
import { existsSync } from './files.js';

interface Remedies {
  /** Installs a LAPACK with LAPACKE. */
  lapack: string;
  /** Installs what compiles the addon. */
  tools: string;
}

const BY_PACKAGE_MANAGER: Record<string, Remedies> = {
  '/usr/bin/apt-get': {
    lapack: 'sudo apt-get install libopenblas0-pthread liblapacke',
    tools: 'sudo apt-get install g++ make python3',
  },
  '/sbin/apk': { lapack: 'apk add openblas liblapacke', tools: 'apk add g++ make python3' },
  '/usr/bin/dnf': { lapack: 'sudo dnf install openblas-threads', tools: 'sudo dnf install gcc-c++ make python3' },
  '/usr/bin/pacman': { lapack: 'sudo pacman -S openblas', tools: 'sudo pacman -S gcc make python' },
};

const BY_PLATFORM: Partial<Record<NodeJS.Platform, Remedies>> = {
  darwin: { lapack: 'brew install openblas', tools: 'xcode-select --install' },
  win32: {
    lapack: "put libopenblas.dll, from an OpenBLAS release, or MKL's mkl_rt.2.dll on the PATH",
    tools: 'install Python 3, and Visual Studio 2022 Build Tools with "Desktop development with C++"',
  },
};

const ELSEWHERE: Remedies = {
  lapack: "install the system's packages of OpenBLAS and LAPACKE",
  tools: 'install GCC 11 or later, make and Python 3',
};

export function remedies(): Remedies {
  const managed = Object.entries(BY_PACKAGE_MANAGER).find(([program]) => existsSync(program));
  return BY_PLATFORM[process.platform] ?? managed?.[1] ?? ELSEWHERE;
}
