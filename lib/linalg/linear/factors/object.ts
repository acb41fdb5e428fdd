// What the factorization objects share: the methods that work with the kept factors.
import type { DType } from '../../../arrays.js';
import { inBackground } from '../../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../../call/steps.js';
import type { Promote, ScalarOf } from '../../../matrix/dtype.js';
import { INSPECT } from '../../../matrix/format.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { checkOptions, choice, invalid, type NoOptions } from '../../../matrix/options.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../../matrix/types.js';
import { family } from '../../../routines/family.js';
import { detOf, type Slogdet, slogdetOf } from '../det.js';
import { determinantOf } from '../determinant.js';
import { type InvOptions, inverseOf } from '../inv.js';
import type { Accuracy, SolutionAt, SolveOptions } from '../solve/result.js';
import { type AnySolution, settingsOf, solutionOf } from '../solve/steps.js';
import { argumentsOf, weighing } from '../source.js';
import type { Factored } from './factor.js';
import { rectangularSolution } from './rectangular-solver.js';
import { rightHandSideOf } from './right-hand-side.js';
import { isExact, needsExact, updatedSolution } from './updated-solver.js';

const nativeRcond = family('rcond');

/** The options of a factorization's `solve`. */
export interface FactorSolveOptions<Level extends Accuracy = Accuracy> extends Omit<SolveOptions<Level>, 'structure'> {
  /** Whether to solve Aᴴ·x = b. */
  adjoint?: boolean | undefined;
}

type SolutionOf<D extends DType, B, Level extends Accuracy> = SolutionAt<Level, ShapedLike<B, Promote<D, DTypeOf<B>>>>;

/** The `solve` of a factorization whose elements have the type `D`. */
export interface FactorSolve<D extends DType = DType> {
  <B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
    b: B,
    options?: FactorSolveOptions<Level>,
  ): SolutionOf<D, B, Level>;
  /** The same, on another thread. */
  async<B extends VectorLike | MatrixLike, Level extends Accuracy = 'auto'>(
    b: B,
    options?: FactorSolveOptions<Level> & AsyncOptions,
  ): Promise<SolutionOf<D, B, Level>>;
}

type Method<R, Options = NoOptions, Later = AsyncOptions> = {
  (options?: Options): R;
  /** The same, on another thread. */
  async(options?: Later): Promise<R>;
};

/** What the factors of a square matrix give with no second factorization, unless scaling or growth has spoilt them. */
export interface Factorization<D extends DType = DType> {
  /** The determinant, as the function `det` gives it. */
  readonly det: Method<ScalarOf<D>>;
  /** Its sign and the logarithm of its modulus. */
  readonly slogdet: Method<Slogdet<D>>;
  /** The inverse, as the function `inv` gives it. */
  readonly inv: Method<Matrix<D>, InvOptions, InvOptions & AsyncOptions>;
  /** The `rcond` that `solve` reports: an estimate for the equilibrated A, in the 1-norm. It is 0 after a zero pivot. */
  readonly rcond: Method<number>;
}

function* solveSteps(factored: Factored, input: unknown, options?: FactorSolveOptions): Steps<AnySolution> {
  const { method, rows, cols } = factored;
  const checked = checkOptions(`${method}(A).solve`, options, ['accuracy', 'onIllConditioned', 'adjoint']);
  const settings = settingsOf(options && checked);
  const adjoint = choice('adjoint', checked.adjoint, [false, true]);
  const source = adjoint ? { ...factored, handle: factored.handle, rows: cols, cols: rows, adjoint } : factored;
  if (rows === cols && factored.updated)
    return yield* updatedSolution(source, rightHandSideOf(input, source), settings);
  if (rows === cols) return yield* solutionOf(source, input, settings);
  if (method === 'lu') {
    throw invalid('A', `must be square to solve by lu, but is ${rows}×${cols}; use qr(A).solve or lstsq`);
  }
  if (settings.escalates)
    throw invalid('onIllConditioned', `can be 'escalate' only for a square A, but A is ${rows}×${cols}`);
  const b = rightHandSideOf(input, source);
  return yield* rectangularSolution(source, b, settings);
}

/** The steps of each method that needs a square matrix. */
const METHODS: Record<keyof Factorization, (factored: Factored, options?: object) => Steps<unknown>> = {
  *det(factored, options) {
    checkOptions(`${factored.method}(A).det`, options, []);
    return detOf(yield* determinantOf(factored));
  },
  *slogdet(factored, options) {
    checkOptions(`${factored.method}(A).slogdet`, options, []);
    return slogdetOf(yield* determinantOf(factored));
  },
  *inv(factored, options?: InvOptions) {
    if (factored.updated && options?.onIllConditioned === 'escalate' && !(yield* isExact(factored)))
      throw invalid('onIllConditioned', `is 'escalate', but ${needsExact('that', factored)}`);
    return yield* inverseOf(factored, options);
  },
  *rcond(factored, options) {
    checkOptions(`${factored.method}(A).rcond`, options, []);
    return (yield* weighing(factored, nativeRcond(factored.dtype, argumentsOf(factored, factored.dtype)))).rcond;
  },
};

const STATE = Symbol('state');

interface Stateful {
  [STATE]: { factored: Factored; factors: Record<string, () => unknown> };
}

/** Shows the factors in `console.log`, where getters would appear without their values. */
function inspect(this: Record<string, unknown>): object {
  const shown = (key: string): unknown => {
    try {
      return this[key];
    } catch (error) {
      return String(error);
    }
  };
  return Object.fromEntries(Object.keys(this).map((key) => [key, shown(key)]));
}

/** The methods are bound when they are read, so that they can be taken off the object and cost nothing until then. */
const prototype = Object.defineProperty({}, INSPECT, { value: inspect });
for (const [name, method] of Object.entries(METHODS)) {
  Object.defineProperty(prototype, name, {
    get(this: Stateful) {
      const { factored } = this[STATE];
      const steps = (options?: object): Steps<unknown> => {
        if (factored.rows === factored.cols) return method(factored, options);
        throw invalid('A', `must be square for ${name}, but is ${factored.rows}×${factored.cols}`);
      };
      const later = (options?: AsyncOptions) => inBackground(options, steps);
      return Object.assign((options?: object) => run(steps(options)), { async: later });
    },
  });
}

/** The steps of a method that makes a new factorization, from so many vectors and then the options. */
type Change = (factored: Factored, vectors: unknown[], options: object | undefined, later: boolean) => Steps<unknown>;

/** The methods of all factorizations and these too, for {@link factorization}. */
export function methodsWith(count: number, changes: Record<string, Change>): object {
  const methods = Object.create(prototype);
  for (const [name, change] of Object.entries(changes)) {
    Object.defineProperty(methods, name, {
      get(this: Stateful) {
        const { factored } = this[STATE];
        const now = (...args: object[]) => run(change(factored, args, args[count], false));
        now.async = (...args: object[]) => inBackground(args[count], (rest) => change(factored, args, rest, true));
        return now;
      },
    });
  }
  return methods;
}

/** All objects share the getter of each factor, since V8 makes a slow dictionary of an object with its own. */
const getters: Record<string, PropertyDescriptor> = {};

function getterOf(name: string): PropertyDescriptor {
  getters[name] ??= {
    get(this: Stateful) {
      return this[STATE].factors[name]();
    },
    enumerable: true,
    configurable: true,
  };
  return getters[name];
}

/** An object with a getter for each of the `factors`, with the `fields`, and with the methods. */
export function factorization<D extends DType, Name extends string, Fields extends object = object>(
  factored: Factored,
  factors: Record<Name, () => Matrix<D>>,
  fields?: Fields,
  methods: object = prototype,
): Record<Name, Matrix<D>> & Fields & Factorization<D> & { solve: FactorSolve<D> } {
  const solve = (b: unknown, options?: FactorSolveOptions) => run(solveSteps(factored, b, options));
  solve.async = (b: unknown, options?: FactorSolveOptions & AsyncOptions) =>
    inBackground<FactorSolveOptions, AnySolution>(options, (rest) => solveSteps(factored, b, rest));
  const object = Object.defineProperty(Object.create(methods), STATE, { value: { factored, factors } });
  for (const name of Object.keys(factors)) Object.defineProperty(object, name, getterOf(name));
  if (fields) Object.assign(object, fields);
  object.solve = solve;
  return object;
}
