// Asks the built library whether it works here. Its own messages name what to install.
import { run } from './run.js';

const SCRIPT = `
  import { backend } from 'lapack-native';
  try {
    backend();
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }`;

/**
 * Why the library cannot be used, if it cannot.
 * @returns {{ lacks: 'addon' | 'backend', message: string } | undefined}
 */
export function probe() {
  try {
    run(process.execPath, ['--input-type=module', '--eval', SCRIPT]);
    return undefined;
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    return { lacks: message.includes('No LAPACK could be loaded') ? 'backend' : 'addon', message };
  }
}

/**
 * Runs a build of the addon. If that fails, the error ends with the command that installs the tools.
 * @param {() => void} build
 */
export function withAdvice(build) {
  try {
    build();
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    throw new Error(`${message}\n\n${probe()?.message ?? 'The addon could not be compiled.'}`);
  }
}
