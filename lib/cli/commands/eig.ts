import type { Command } from 'commander';
import { ComplexVector, eig, eigh, LapackError, Matrix, type SpectralAccuracy } from '../../index.js';
import type { Table } from '../../io/options.js';
import { complexOf, isComplex } from '../../matrix/dtype.js';
import { usageError } from '../failure.js';
import { examples, type InputFlags, type OutputFlags, svgPath, withInput, withOutput } from '../flags.js';
import { readOperand, type Vector } from '../input.js';
import { checkOutput, emit, saveMatrix, saveText } from '../output.js';
import { plotSpectrum } from '../plot/spectrum.js';
import { withProgress } from '../progress.js';
import { describeMatrix, report, rough } from '../report.js';
import { accuracyOption, estimatedDigits, forProof, provedDigits, reachOfDiscs } from '../spectrum-digits.js';

interface Flags extends InputFlags, OutputFlags {
  plot?: string;
  vectors?: string;
  valuesOnly?: boolean;
  accuracy?: SpectralAccuracy;
}

export function addEig(program: Command): void {
  const command = program
    .command('eig')
    .description('the eigenvalues, and on request the eigenvectors')
    .argument('<A>', 'a square matrix')
    .argument('[B]', 'for the generalized problem A x = lambda B x')
    .option('--plot <file.svg>', 'draw the spectrum', svgPath)
    .option('--vectors <file>', 'write the eigenvectors, in columns')
    .option('--values-only', 'leave the vectors out of --json')
    .addOption(accuracyOption());
  withInput(withOutput(command), { second: true })
    .addHelpText(
      'after',
      examples(
        'eig A.mtx --plot spectrum.svg',
        'eig stiffness.csv mass.csv --vectors modes.csv',
        'eig A.csv --accuracy verified --json',
      ),
    )
    .action(run);
}

async function run(aPath: string, bPath: string | undefined, flags: Flags): Promise<void> {
  checkOutput(flags, flags.vectors);
  const a = await readOperand(aPath, flags, { square: '; svd takes any shape', full: true });
  const b = bPath === undefined ? undefined : await readOperand(bPath, flags, { square: '', full: true, first: a });
  if (b && b.matrix.rows !== a.matrix.rows) {
    throw usageError(
      `the matrices must be of one order, but ${a.name} has ${a.matrix.rows} rows and ${b.name} has ${b.matrix.rows}`,
    );
  }
  const inJson = Boolean(flags.json && !flags.valuesOnly);
  const wanted = inJson || flags.vectors !== undefined;
  const { values, vectors, errorBounds } = await withProgress('Computing the eigenvalues', () =>
    eigenpairs(forProof(a.matrix, flags.accuracy), b && forProof(b.matrix, flags.accuracy), wanted, flags.accuracy),
  );
  const spectrum = ComplexVector.from(values);
  const points = spectrum.toArray();
  const real = points.filter(({ im }) => im === 0).length;

  if (flags.vectors && vectors) await saveMatrix(flags.vectors, vectors);
  if (flags.plot) await saveText(flags.plot, [plotSpectrum(points, a.name)]);
  // The JSON has the shape of eig's result whichever method ran, so that a program can rely on it.
  const complexVectors = inJson && vectors ? Matrix.from(vectors, { dtype: complexOf(vectors.dtype) }) : undefined;
  const plain = real === points.length ? spectrum.data.filter((_, k) => k % 2 === 0) : spectrum;
  await emit(flags, plain, { values: spectrum, vectors: complexVectors, errorBounds });

  const sizes = points.map(({ re, im }) => Math.hypot(re, im));
  const moduli = sizes.toSorted((x, y) => x - y);
  const general = values instanceof ComplexVector;
  const symmetry = isComplex(a.matrix.dtype) ? 'Hermitian' : 'symmetric';
  report({
    matrix: describeMatrix(a.matrix),
    structure: general ? 'general' : `${symmetry}${b ? ', with B positive definite' : ''}`,
    eigenvalues: `${real} real, ${points.length - real} complex`,
    moduli: points.length > 0 ? `from ${rough(moduli[0])} to ${rough(moduli[moduli.length - 1])}` : undefined,
    digits: errorBounds
      ? provedDigits(sizes, general ? reachOfDiscs(points, errorBounds) : errorBounds, spectrum.dtype)
      : estimatedDigits(sizes, spectrum.dtype, { sensitive: general || b !== undefined, provable: !(general && b) }),
  });
}

/** A Hermitian problem has a faster method, whose values are exactly real and in order. */
async function eigenpairs(
  a: Table['matrix'],
  b: Table['matrix'] | undefined,
  vectors: boolean,
  accuracy: SpectralAccuracy | undefined,
): Promise<{ values: Vector; vectors: Matrix | undefined; errorBounds?: Float64Array }> {
  try {
    if (isHermitian(a) && (!b || isHermitian(b))) return await eigh.async(a, { b, vectors, accuracy });
  } catch (error) {
    if (!(error instanceof LapackError && error.code === 'ERR_NOT_POSITIVE_DEFINITE')) throw error;
  }
  if (b && accuracy === 'verified') {
    throw usageError(
      'with two matrices, --accuracy verified needs both to be exactly symmetric or Hermitian, and B positive definite',
    );
  }
  return eig.async(a, { b, vectors, accuracy });
}

/** Exactly so: a matrix that is only nearly Hermitian may have other eigenvalues where its entries are small. */
function isHermitian(a: Table['matrix']): boolean {
  for (let j = 0; j < a.cols; j++) {
    for (let i = j; i < a.rows; i++) {
      const [x, y] = [a.get(i, j), a.get(j, i)];
      if (typeof x === 'number' || typeof y === 'number' ? x !== y : x.re !== y.re || x.im !== -y.im) return false;
    }
  }
  return true;
}
