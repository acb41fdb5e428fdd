/** Every combination of the choices: `cases({ uplo: 'UL', n: [3, 4] })` gives four objects. */
export function cases<T extends Record<string, Iterable<unknown>>>(choices: T): Case<T>[] {
  let all: object[] = [{}];
  for (const [key, values] of Object.entries(choices)) {
    all = all.flatMap((some) => Array.from(values, (value) => ({ ...some, [key]: value })));
  }
  return all as Case<T>[];
}

type Case<T> = { [K in keyof T]: T[K] extends Iterable<infer V> ? V : never };
