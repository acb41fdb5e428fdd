// What a declaration says of one member of its family. docs/contributing/declarations.md describes the language.
import type { Expression } from './expression.js';

export type Precision = 's' | 'd' | 'c' | 'z';
export type Flow = 'in' | 'out' | 'inout' | 'restored' | 'work' | 'fixed';

export interface Letter {
  letter: string;
  /** The letter that this one stands for. */
  meaning: string;
  /** An integer that is accepted in its place. */
  code?: number;
}

/** The diagonals of a matrix that are read. */
export interface Part {
  below: Expression;
  above: Expression;
  realDiagonal: boolean;
  /** How many rows are read, if not all. */
  top?: Expression;
}

export interface Step {
  name: string;
  rule: 'any' | 'nonzero' | 'positive';
}

export type Shape =
  | { kind: 'vector'; length: Expression; step?: Step }
  | { kind: 'packed'; n: Expression; uplo: Expression }
  // `rows` and `cols` are those of the array. `bandRows` is the height of the matrix, if the array is band storage.
  | { kind: 'matrix'; rows: Expression; cols: Expression; part: Part; bandRows?: Expression };

export type ArrayType = { kind: 'array'; element: Precision | 'i'; logical: boolean; shape: Shape };

export type Type =
  | { kind: 'option'; letters: Letter[] }
  | { kind: 'integer'; low?: Expression; high?: Expression }
  | { kind: 'logical' }
  | { kind: 'float'; precision: Precision; low?: Expression; high?: Expression }
  | { kind: 'selector'; precision: Precision; parameters: string[] }
  | ArrayType;

export interface Rule {
  name: string;
  operands: Expression[];
  when?: Expression;
}

export interface Argument {
  name: string;
  /** Another key for it, where two manuals disagree. */
  synonym?: string;
  flow: Flow;
  type: Type;
  text: string;
  /** The type as it was written. */
  written: string;
  when?: Expression;
  readWhen?: Expression;
  writtenWhen?: Expression;
  /** The default, or the value of a fixed argument. */
  fallback?: Expression;
  optional?: boolean;
  whole?: boolean;
  columnsOf?: string;
  /** The name of the leading dimension, if the matrix has one. */
  ld?: string;
  leastLd?: Expression;
  /** The column-major default, if that is more than the least. */
  usualLd?: Expression;
  /** The argument that holds a workspace's length. */
  length?: { name: string; queried: boolean };
  home?: { workspace: string; offset: Expression };
  rules: Rule[];
  finite?: boolean;
  /** How many elements of a vector must be finite, if not all. */
  finiteCount?: Expression;
  /** What the routine gets in place of the caller's value. */
  passed?: Expression;
  alias?: string;
  /** OpenBLAS copies the vector, or a row or column of the matrix, into its buffer. */
  buffered?: boolean;
  /** OpenBLAS factors the matrix with its threaded LU. */
  panels?: boolean;
  /** The routine reads this output before it has written it. */
  cleared?: boolean;
  slack?: Expression;
  /** The offset from which the routine is given an array. */
  shift?: Expression;
  byPointer?: boolean;
}

export type ArrayArgument = Argument & { type: ArrayType };

export interface Requirement {
  condition: Expression;
  blame: string;
  text: string;
  /** Whether breaking it is ERR_TOO_LARGE. */
  tooLarge: boolean;
}

export interface Routine {
  name: string;
  family: string;
  precision: Precision;
  hermitian: boolean;
  text: string;
  via: 'lapacke' | 'cblas' | 'fortran' | 'addon';
  /** Whether the C function takes a layout. Unless it is said, it does if it takes a matrix. */
  takesLayout?: boolean;
  finite: boolean;
  /** Whether it gives no row of a matrix to the BLAS as a vector. */
  byColumns: boolean;
  arguments: Argument[];
  lets: Map<string, Expression>;
  requirements: Requirement[];
  /** When there is nothing to do, and the routine must not be entered. */
  skip?: Expression;
  returns?: { type: Precision | 'i' | 'index'; text: string };
  /** `position`: how many arguments come before it. */
  info?: { position: number; text: string };
}

export interface Family {
  name: string;
  members: Routine[];
  /** The file and line of its declaration. */
  where: string;
}

export interface Topic {
  title: string;
  text: string;
  /** Its file under lib/routines, without the extension. */
  path: string;
  module: 'lapack' | 'blas' | 'internal';
  families: Family[];
}

export const DTYPES = { s: 'float32', d: 'float64', c: 'complex64', z: 'complex128' } as const;

export const isComplex = (type: string): boolean => type === 'c' || type === 'z';
export const isSingle = (type: string): boolean => type === 's' || type === 'c';
export const isArray = (argument: Argument): argument is ArrayArgument => argument.type.kind === 'array';
export const isOutput = ({ flow }: Argument): boolean => flow === 'out' || flow === 'inout';
export const isInput = ({ flow }: Argument): boolean => flow === 'in' || flow === 'inout' || flow === 'restored';

/** Whether the caller can pass it. */
export const isKey = (argument: Argument): boolean =>
  isInput(argument) || (argument.flow === 'out' && isArray(argument));

/** Whether NaN and Inf are refused in it. */
export function mustBeFinite(routine: Routine, argument: Argument): boolean {
  const { type } = argument;
  const floating = type.kind === 'float' || (type.kind === 'array' && type.element !== 'i');
  return floating && isInput(argument) && (argument.finite ?? routine.finite);
}

/** The leading dimension or increment that follows an array. */
export function strideOf(argument: Argument): string | undefined {
  return isArray(argument) && argument.type.shape.kind === 'vector' ? argument.type.shape.step?.name : argument.ld;
}

/** Every key of the routine's one argument. */
export function keysOf(routine: Routine): string[] {
  return [
    ...routine.arguments.filter(isKey).flatMap((argument) => [argument.name, strideOf(argument) ?? []].flat()),
    'layout',
  ];
}
