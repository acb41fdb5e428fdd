// Other programs' files, which are named with a way to convert them.
import { parseError } from './errors.js';

/** By what their first 512 bytes look like, as Latin-1. */
const FOREIGN_FILES: [opening: RegExp | string, advice: string][] = [
  ['PK\x03\x04', 'a ZIP archive, such as .xlsx or .npz, where text was expected'],
  [
    '\xd0\xcf\x11\xe0',
    'an Excel workbook in the old .xls format, or one with a password. Save it as plain .xlsx or as CSV',
  ],
  ['MATLAB 5.0 MAT', 'a MAT-file, where text was expected'],
  [
    /^MATLAB 7\.3 MAT|^MATLAB.{118}\0\cBIM/s,
    "a MAT-file of version 7.3, which is HDF5. Save it again with save('A.mat', 'A', '-v7')",
  ],
  [
    /^(?:[\0-4]\0{3}|\0\0[^\n].).{8}(?:[\0\cA]\0{3}.\0{3}|\0{3}[\0\cA]\0{3}.)[A-Za-z]\w*\0/s,
    "a MAT-file of version 4. Save it again with save('A.mat', 'A', '-v7')",
  ],
  ['Octave-1-', "in Octave's binary format. Save it again with save -v7"],
  ['\x89HDF', 'an HDF5 file. Save the matrix as .npy or CSV'],
  [
    /^.*\r?\n[ \d]+\r?\n[rcpiq][suhzr][ae] +\d+ +\d+ +\d+[ \d]*\r?\n *\(/i,
    'a Harwell-Boeing or Rutherford-Boeing file. Fetch its Matrix Market version, or convert it with SciPy: ' +
      "scipy.io.mmwrite('A.mtx', scipy.io.hb_read('A.rua')), or with R: Matrix::writeMM(Matrix::readHB('A.rsa'), 'A.mtx')",
  ],
  [/^PAR1\cU|^ARROW1\0/, 'a Parquet or Feather file. Read it with pandas, and save it with to_csv'],
  [/^(?:RDX\d\n)?X\n\0\0\0/, 'an R data file. Save the table with write.csv'],
  [/^<stata_dta>|^\$FL[23]@/, 'a Stata or SPSS file. Export the table as CSV'],
  ['SQLite format 3\0', 'an SQLite database. Export the table as CSV'],
  [/^\x80[\cB-\cE]/, 'a Python pickle, which is never loaded. Save the array with numpy.save'],
  [/^.{257}ustar/s, 'a tar archive. Unpack it first'],
  ['BZh9', 'compressed with bzip2. Decompress it first'],
  ['\xfd7zXZ', 'compressed with xz. Decompress it first'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd. Decompress it first'],
  [/^\xff\xfe\0\0|^\0\0\xfe\xff/, 'UTF-32 text. Save it as UTF-8'],
];

export function refuseForeign(opening: string): void {
  const found = FOREIGN_FILES.find(([sign]) =>
    typeof sign === 'string' ? opening.startsWith(sign) : sign.test(opening),
  );
  if (found) throw parseError(`this is ${found[1]}`);
}

/** Names a ZIP archive that is neither .xlsx nor .npz, by its members. */
export function refuseArchive(members: readonly string[]): never {
  if (members.includes('content.xml')) throw parseError('this is an OpenDocument file. Save the sheet as .xlsx or CSV');
  if (members.includes('xl/workbook.bin')) throw parseError('this is an .xlsb workbook. Save it as .xlsx or CSV');
  throw parseError('this is a ZIP archive, but neither .xlsx nor .npz. Unpack it first');
}
