import { type AsyncOptions, runAsync, type Steps } from './steps.js';

/**
 * The `.async` form of a high-level function. `steps` gets the options without `signal`, as the synchronous form has
 * them, and whatever it throws rejects the promise.
 */
export async function inBackground<O extends object, R>(
  options: (O & AsyncOptions) | undefined,
  steps: (options: O | undefined) => Steps<R>,
): Promise<R> {
  if (typeof options !== 'object' || options === null || !('signal' in options)) return runAsync(steps(options));
  const { signal, ...rest } = options;
  return runAsync(steps(rest as O), { signal });
}
