import { describe, expect, test } from 'vitest';
import type { Complex } from '../../../lib/arrays.js';
import { abs } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, type Routine, routine } from '../../support/precisions.js';
import { toFull } from '../../support/storage.js';
import { expectSameSet, KNOWN, knownProblem, ratios, spectrum } from './spectra.js';

const REGIONS: Record<string, (z: Complex) => boolean> = {
  lhp: (z) => z.re < 0,
  rhp: (z) => z.re > 0,
  iuc: (z) => abs(z) < 1,
  ouc: (z) => abs(z) > 1,
};

const cases = precisions.flatMap((p) => ['gees', 'geesx', 'gges', 'gges3', 'ggesx'].map((family) => ({ p, family })));

describe.each(cases)('$p.letter $family', ({ p, family }) => {
  const schur = routine(p, family) as Routine & { async: Routine };
  const pair = family.startsWith('gg');
  const key = pair ? 'selctg' : 'select';
  const { a, b } = knownProblem(p, !pair);

  const problem = (selector: unknown) => ({
    ...(pair ? { jobvsl: 'V', jobvsr: 'V', b: toFull(p, b) } : { jobvs: 'V' }),
    ...(family.endsWith('x') && { sense: 'N' }),
    sort: 'S',
    [key]: selector,
    n: KNOWN.length,
    a: toFull(p, a),
  });

  /** The eigenvalue that a selector's arguments stand for. */
  function eigenvalue(...args: unknown[]): Complex {
    expect(args).toHaveLength((p.complex ? 1 : 2) + Number(pair));
    const [re, im, beta = 1] = args as number[];
    if (!p.complex) return { re: re / beta, im: im / beta };
    const [alpha, denominator = { re: 1, im: 0 }] = args as Complex[];
    return ratios({ alpha: [alpha], beta: [denominator] })[0];
  }

  function expectInFront(result: ReturnType<Routine>, chosen: (z: Complex) => boolean): void {
    expect(result.info).toBe(0);
    expectSameSet(p, ratios(spectrum(p, result)).slice(0, result.sdim), KNOWN.filter(chosen));
  }

  test('a region is chosen by name, in both forms', async () => {
    for (const [name, inside] of Object.entries(REGIONS)) {
      expectInFront(schur(problem(name)), inside);
      expectInFront(await schur.async(problem(name)), inside);
    }
  });

  test("a function gets LAPACK's arguments", () => {
    const chosen = (z: Complex): boolean => Math.abs(z.im) > 1 || z.re < -1;
    expectInFront(schur(problem((...args: unknown[]) => chosen(eigenvalue(...args)))), chosen);
  });

  test('a function may call the routine again', () => {
    const nested = (...args: unknown[]): boolean => {
      expect(schur(problem(() => true)).sdim).toBe(KNOWN.length);
      return REGIONS.lhp(eigenvalue(...args));
    };
    expectInFront(schur(problem(nested)), REGIONS.lhp);
  });

  test('what a function throws reaches the caller', () => {
    const failure = new RangeError('no choice');
    let calls = 0;
    const throwing = (): boolean => {
      calls++;
      throw failure;
    };
    expect(() => schur(problem(throwing))).toThrow(failure);
    expect(calls).toBe(1);
    expectInFront(schur(problem('lhp')), REGIONS.lhp);
  });

  test('a function that detaches a buffer is an error, and the moved memory is left alone', () => {
    let moved: Uint8Array | undefined;
    let before: Uint8Array | undefined;
    const args = problem((...given: unknown[]) => {
      const buffer = args.a.buffer as ArrayBuffer;
      moved ??= new Uint8Array(structuredClone(buffer, { transfer: [buffer] }));
      before ??= moved.slice();
      return REGIONS.lhp(eigenvalue(...given));
    });
    expect(() => schur(args)).toThrow(expect.objectContaining({ code: 'ERR_BUFFER_OWNERSHIP' }));
    expect(moved?.length).toBeGreaterThan(0);
    expect(moved).toEqual(before);
  });

  test('a missing selector, an unknown region and a function in a job are refused', async () => {
    expectRefusal(() => schur(problem(undefined)), key);
    expectRefusal(() => schur(problem('left')), key);
    await expect(schur.async(problem(() => true))).rejects.toMatchObject({
      code: 'ERR_INVALID_ARGUMENT',
      argument: key,
    });
  });
});
