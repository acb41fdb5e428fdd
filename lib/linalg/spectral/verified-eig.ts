// `accuracy: 'verified'` of eig.
import type { FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { ComplexVector } from '../../matrix/complex-vector.js';
import { copyOf, dense } from '../../matrix/dense.js';
import { complexOf, isComplex } from '../../matrix/dtype.js';
import { orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { invalid } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import { family } from '../../routines/family.js';
import { doubleOf, inType } from './grading.js';
import { assertProved, provable, rounded } from './verified.js';

const geverify = family('geverify');

interface Eigensystem<V> {
  values: ComplexVector;
  vectors: V;
  leftVectors?: Matrix;
  errorBounds?: Float64Array;
}

const UNPROVED =
  "the eigenvalues of A could not be enclosed, even in the basis of its Schur vectors. accuracy: 'auto' gives them without a proof";

/** `propose` is the ordinary `eig`, with right vectors, and left ones if `sides` asks for them. */
export function* verifiedEig(
  input: unknown,
  b: unknown,
  sides: { left: boolean; right: boolean },
  propose: (a: Matrix) => Steps<Eigensystem<Matrix>>,
): Steps<Eigensystem<Matrix | undefined>> {
  if (b !== undefined)
    throw invalid(
      'accuracy',
      "cannot be 'verified' for a general pencil; eigh proves a Hermitian one with a positive definite b",
    );
  const given = provable(input);
  const n = orderOf(given, 'A');
  const dtype = complexOf(given.dtype);
  const a = copyOf(given, doubleOf(dtype));
  const proposal = yield* propose(toMatrix(copyOf(given, doubleOf(given.dtype))));
  const { w, vr, vl, bounds, info } = yield* geverify(a.dtype, {
    side: sides.left ? 'B' : sides.right ? 'R' : 'N',
    n,
    isreal: isComplex(given.dtype) ? 0 : 1,
    a: a.data,
    w: proposal.values.data,
    vr: proposal.vectors.data,
    vl: proposal.leftVectors?.data,
  });
  assertProved(info, UNPROVED, 'A');
  const { values, errorBounds } = rounded(
    { values: w, errorBounds: bounds as Float64Array },
    dtype,
    [0, n],
    'an eigenvalue',
  );
  const columns = (data: FloatArray): Matrix => toMatrix(inType(dense(a.dtype, n, n, data), dtype));
  return {
    values: ComplexVector.wrap(values),
    vectors: sides.right ? columns(vr) : undefined,
    ...(sides.left && { leftVectors: columns(vl) }),
    errorBounds,
  };
}
